using Polyad.Formats.Matlab;

namespace Polyad.Analyses.Results;

/// <summary>
/// results.mat, laid out as the folders are: <c>factors.S001.channel</c> and <c>arrays.maps</c>; the axes are
/// <c>labels</c>.
/// </summary>
internal sealed class MatlabResults
{
    private readonly List<KeyValuePair<string, object>> factors = [];
    private readonly List<KeyValuePair<string, object>> arrays = [];
    private readonly List<KeyValuePair<string, object>> labels = [];
    private readonly OrderedDictionary<string, List<KeyValuePair<string, object>>> owned = [];

    public bool IsEmpty => factors.Count + arrays.Count == 0;

    public void AddFactor(string? owner, string axis, int[] shape, double[] values)
    {
        if (owner is not null && owned.TryAdd(owner, []))
        {
            factors.Add(new(owner, owned[owner]));
        }

        (owner is null ? factors : owned[owner]).Add(new(axis, new MatArray(shape, values)));
    }

    public void AddArray(string name, int[] shape, double[] values) =>
        arrays.Add(new(name, new MatArray(shape, values)));

    public void AddAxis(string name, object values) => labels.Add(new(name, values));

    // A field's name must be an identifier, so the owners' own names go beside them, in the fields' order.
    public void Write(Stream stream)
    {
        KeyValuePair<string, object>[] variables =
        [
            new("factors", factors),
            new("arrays", arrays),
            new("labels", labels),
            new("names", owned.Keys.ToArray()),
        ];
        MatWriter.Write(
            stream,
            variables.Where(variable => ((System.Collections.ICollection)variable.Value).Count > 0)
        );
    }
}
