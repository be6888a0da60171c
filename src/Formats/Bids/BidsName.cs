namespace Polyad.Formats.Bids;

/// <summary>A file name such as sub-01_task-rest_eeg.edf: entities, then a suffix with its extension.</summary>
internal sealed record BidsName(Dictionary<string, string> Entities, string Ending)
{
    public static BidsName Parse(string fileName)
    {
        var parts = fileName.Split('_');
        var entities = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in parts[..^1].Select(part => part.Split('-', 2)))
        {
            entities[pair[0]] = pair.ElementAtOrDefault(1) ?? "";
        }

        return new BidsName(entities, parts[^1].ToLowerInvariant());
    }

    /// <summary>Whether two values of an entity are the same. An index may have any number of leading zeros.</summary>
    public static bool Same(string entity, string? left, string right) =>
        entity == "run" ? left?.TrimStart('0') == right.TrimStart('0') : left == right;

    public string? Find(string entity) => Entities.GetValueOrDefault(entity);

    /// <summary>
    /// A sidecar applies where it has no entity that the recording lacks. Only electrodes and their frame have a space.
    /// </summary>
    public bool AppliesTo(BidsName recording) =>
        Entities.All(entity => entity.Key == "space" || Same(entity.Key, recording.Find(entity.Key), entity.Value));
}
