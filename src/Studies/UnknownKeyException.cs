using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>
/// Explains a key that is not a setting: a slip, a key of another table, or a key of another analysis.
/// </summary>
/// <param name="steps">Lead from the record to the table in which the key was found.</param>
internal sealed class UnknownKeyException(Type record, Setting[] steps, string key, string origin, string prefix)
    : Exception($"{key} is not a setting.")
{
    /// <param name="kinds">The analyses, one of which may have the key.</param>
    public InputException Explain(IReadOnlyList<IStudyKind> kinds)
    {
        var table = string.Concat(steps.Select(step => step.Key + "."));
        string[] ownKeys = record.IsSubclassOf(typeof(Study))
            ? [StudyDocument.AnalysisKey, StudyDocument.SweepKey]
            : [];
        string[] siblings =
        [
            .. Setting.Of(steps.Length == 0 ? record : steps[^1].Type).Select(setting => setting.Key),
            .. steps.Length == 0 ? ownKeys : [],
        ];
        string[] everywhere = [.. SettingPath.AllOf(record).Select(path => path.Key), .. ownKeys];
        string[] owners =
        [
            .. kinds
                .Where(analysis =>
                    SettingPath.AllOf(analysis.StudyType).Any(path => Spelling.Same(path.Key, prefix + table + key))
                )
                .Select(analysis => analysis.Name),
        ];

        string? Elsewhere(string? leaf)
        {
            var found = leaf is null ? null : everywhere.FirstOrDefault(other => Spelling.Same(Leaf(other), leaf));
            return found is null ? null : $"Did you mean {prefix}{found}? {Place(prefix + found)}";
        }

        var sibling = Spelling.Nearest(key, siblings) is { } nearest ? $"Did you mean {prefix}{table}{nearest}?" : null;
        var ofOthers =
            owners.Length > 0
                ? $"It applies only when analysis is {string.Join(" or ", owners)}. {sibling ?? "Remove it."}"
                : null;

        // The likeliest explanation comes first.
        var advice = Elsewhere(key)
            ?? ofOthers
            ?? sibling
            ?? Elsewhere(Spelling.Nearest(key, everywhere.Select(Leaf)))
            ?? $"The keys here are: {string.Join(", ", siblings)}.";
        var shown = StudyValue.KeyText(StudyValue.Excerpt(key));
        return new InputException($"{origin}: {prefix}{table}{shown} is not a setting of this study. {advice}");
    }

    private static string Leaf(string key) => key[(key.LastIndexOf('.') + 1)..];

    private static string Place(string key) =>
        key.LastIndexOf('.') is > 0 and var dot
            ? $"It goes under [{key[..dot]}]."
            : "It goes at the top level, outside any table.";
}
