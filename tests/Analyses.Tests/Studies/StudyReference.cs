using System.Text.RegularExpressions;
using Polyad.Analyses.Framework;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Studies;

/// <summary>The keys of every analysis, in Markdown. A table that several analyses share is given once.</summary>
internal static partial class StudyReference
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
                    var meaning = same.First().Meaning is { Length: > 0 } text ? text + "\n\n" : "";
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
        var values = settings.Where(setting => !HasOwnKeys(setting));
        yield return (key, meaning, string.Concat(values.Select(setting => Row(setting, table))));

        foreach (var setting in settings.Where(HasOwnKeys))
        {
            // Under each name of the user's own, as in [contrasts], stand the same keys.
            var inner = setting.NamesTables
                ? Setting.Defaults(SettingType.Of(setting.Type).Item!.Type)
                : setting.GetTable(table);
            var path = $"{key}.{setting.Key}".TrimStart('.');
            foreach (var found in TablesOf(inner, path, Prose(setting.Rules.Meaning) + Example(setting)))
            {
                yield return found;
            }
        }
    }

    private static bool HasOwnKeys(Setting setting) => setting.IsTable || setting.NamesTables;

    private static string Row(Setting setting, object table)
    {
        var value = setting.Rules.Required ? null : StudyTemplate.DefaultOf(setting, table);
        var withoutValue = setting.Rules.Required ? "required" : "";
        var fallback = value is null ? withoutValue : $"`{value}`";
        var kind = Prose(Allowed(setting));
        var example = value is null ? Example(setting) : "";
        return $"| `{setting.Key}` | {kind} | {fallback} | {Prose(setting.Rules.Meaning)}{example} |\n";
    }

    // The wording of error messages, made short enough for a narrow column.
    private static string Allowed(Setting setting) =>
        ClosedRange()
            .Replace(SettingType.Of(setting.Type).Describe(setting.Rules), "$1 to")
            .Replace("a list of them", "a list", StringComparison.Ordinal)
            .Replace("one of ", "", StringComparison.Ordinal);

    // A meaning that gives its default needs no example as well.
    private static string Example(Setting setting) =>
        setting.Rules.Example is { } text
        && !setting.Rules.Meaning.Contains($"default {text}", StringComparison.Ordinal)
            ? $" Example: `{text}`"
            : "";

    private static string Prose(string text) =>
        string.Concat(text.Select(letter => letter is '|' or '<' or '*' ? $"\\{letter}" : letter.ToString()));

    [GeneratedRegex(@"at least (\S+) and at most")]
    private static partial Regex ClosedRange();
}
