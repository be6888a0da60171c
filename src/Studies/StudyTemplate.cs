using System.Text;

namespace Polyad.Studies;

/// <summary>
/// What <c>polyad init</c> prints: an analysis's starter, and every other key as a comment with its meaning and
/// default.
/// </summary>
internal sealed class StudyTemplate
{
    private const int Width = 110;

    private readonly StringBuilder text = new();
    private readonly List<SettingEntry> starter;

    private StudyTemplate(IStudyKind analysis) =>
        starter = SettingBinder.Entries(
            analysis.StudyType,
            TomlReader.ReadFile(analysis.Starter, $"the starter of {analysis.Name}")
        );

    public static string For(IStudyKind analysis)
    {
        var template = new StudyTemplate(analysis);
        template.Comment(analysis.Purpose);
        template.Comment("Paths are relative to this file. Times are seconds, frequencies hertz, voltages microvolts.");
        template.Comment(
            "A key behind # shows its default, or an example. To use one, remove the #, and any before its [table]."
        );
        template.Line($"{StudyDocument.AnalysisKey} = {StudyValue.Quote(analysis.Name)}");
        template.AddKeys(Setting.Defaults(analysis.StudyType), "");
        template.Line("");
        template.Comment(
            "Runs the study for every combination of these values, and compares the scores. Any setting may be swept."
        );
        template.Line($"# [{StudyDocument.SweepKey}]\n# seed = {{ from = 1, to = 10 }}");
        return template.text.ToString();
    }

    /// <summary>A key's default in TOML; null if it has none.</summary>
    public static string? DefaultOf(Setting setting, object table) =>
        !setting.Rules.Required
        && setting.Get(table) is { } value
        && SettingWriter.Unbind(value, setting.Rules).ToString() is var shown and not ("[]" or "{}" or "\"\"")
            ? shown
            : null;

    private void AddKeys(object table, string prefix)
    {
        foreach (var setting in Setting.Of(table.GetType()))
        {
            var key = prefix + setting.Key;
            var started = starter.FirstOrDefault(entry => entry.Path.IsWithin(key));
            Line("");
            if (setting.IsTable)
            {
                var present =
                    started is not null
                    || (
                        setting.Get(table) is not null
                        && (prefix.Length == 0 || starter.Any(entry => entry.Path.IsWithin(prefix[..^1])))
                    );
                Line("");
                Comment(setting.Rules.Meaning);
                Line(present ? $"[{key}]" : $"# [{key}]");
                AddKeys(setting.GetTable(table), key + ".");
                continue;
            }

            var type = SettingType.Of(setting.Type);
            var fallback = DefaultOf(setting, table);
            var choices =
                (type.Item ?? type).Words(setting.Rules) is { Length: > 1 } words
                && !words.All(word => setting.Rules.Meaning.Contains(word, StringComparison.Ordinal))
                    ? $" One of: {string.Join(", ", words)}."
                    : "";
            Comment(setting.Rules.Meaning + choices);
            Line(
                started is not null ? $"{setting.Key} = {started.Value}"
                : fallback is not null ? $"# {setting.Key} = {fallback}"
                : setting.Rules.Example is { } example ? $"# {setting.Key} = {example}  # an example"
                : $"# {setting.Key} = ...  # {type.Describe(setting.Rules)}"
            );
        }
    }

    private void Comment(string prose)
    {
        var line = "#";
        foreach (var word in prose.Split(' '))
        {
            if (line.Length + word.Length >= Width)
            {
                Line(line);
                line = "#";
            }

            line += " " + word;
        }

        Line(line);
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
