using Polyad.Analyses.Framework;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

/// <summary>The keys of every analysis, in Markdown. A table that several analyses share is given once.</summary>
internal static class StudyReference
{
    public static string Of(IReadOnlyList<IAnalysis> analyses)
    {
        var tables = analyses
            .SelectMany(analysis =>
                TablesOf(Setting.Defaults(analysis.StudyType), "", "")
                    .Select(table => (analysis.Name, table.Key, table.Meaning, table.Rows))
            )
            .GroupBy(table => (table.Key, table.Rows))
            .OrderBy(same => same.Count() == 1);
        var purposes = string.Concat(
            analyses.Select(analysis => $"| `{analysis.Name}` | {Prose(analysis.Purpose)} |\n")
        );
        return $"\n| `analysis` | purpose |\n| --- | --- |\n{purposes}"
            + string.Concat(
                tables.Select(same =>
                {
                    var users =
                        same.Count() == analyses.Count
                            ? "every analysis"
                            : string.Join(", ", same.Select(table => table.Name));
                    var heading = same.Key.Key.Length == 0 ? "Before the first table" : $"`[{same.Key.Key}]`";
                    var meaning = same.First().Meaning is { Length: > 0 } text ? Prose(text) + "\n\n" : "";
                    return $"\n### {heading} in {users}\n\n{meaning}| key | value | default | meaning |\n| --- | --- | --- | --- |\n{same.Key.Rows}";
                })
            );
    }

    private static IEnumerable<(string Key, string Meaning, string Rows)> TablesOf(
        object table,
        string key,
        string meaning
    )
    {
        var settings = Setting.Of(table.GetType());
        return settings
            .Where(setting => setting.IsTable)
            .SelectMany(setting =>
                TablesOf(setting.GetTable(table), $"{key}.{setting.Key}".TrimStart('.'), setting.Rules.Meaning)
            )
            .Prepend(
                (
                    key,
                    meaning,
                    string.Concat(settings.Where(setting => !setting.IsTable).Select(setting => Row(setting, table)))
                )
            );
    }

    private static string Row(Setting setting, object table)
    {
        var fallback =
            setting.Rules.Required ? "required"
            : StudyTemplate.DefaultOf(setting, table) is { } value ? $"`{value}`"
            : "";
        var example = setting.Rules.Example is { } text && !fallback.StartsWith('`') ? $" Example: `{text}`" : "";
        return $"| `{setting.Key}` | {Prose(SettingType.Of(setting.Type).Describe(setting.Rules))} | {fallback} | {Prose(setting.Rules.Meaning)}{example} |\n";
    }

    private static string Prose(string text) =>
        string.Concat(text.Select(letter => letter is '|' or '<' or '*' ? $"\\{letter}" : letter.ToString()));
}
