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

    private static string UnmentionedChoices(Setting setting)
    {
        var type = SettingType.Of(setting.Type);
        var words = (type.Item ?? type).Words(setting.Rules) ?? [];
        var mentioned = words.All(word => setting.Rules.Meaning.Contains(word, StringComparison.Ordinal));
        return words.Length > 1 && !mentioned ? $" One of: {string.Join(", ", words)}." : "";
    }

    private static string CommentedKey(Setting setting, object table)
    {
        if (DefaultOf(setting, table) is { } fallback)
        {
            return $"# {setting.Key} = {fallback}";
        }

        return setting.Rules.Example is { } example
            ? $"# {setting.Key} = {example}  # an example"
            : $"# {setting.Key} = ...  # {SettingType.Of(setting.Type).Describe(setting.Rules)}";
    }

    private void AddKeys(object table, string prefix)
    {
        foreach (var setting in Setting.Of(table.GetType()))
        {
            var key = prefix + setting.Key;
            var started = starter.FirstOrDefault(entry => entry.Path.IsWithin(key));
            Line("");
            if (setting.IsTable)
            {
                var parentIsPresent = prefix.Length == 0 || starter.Any(entry => entry.Path.IsWithin(prefix[..^1]));
                var present = started is not null || (setting.Get(table) is not null && parentIsPresent);
                Line("");
                Comment(setting.Rules.Meaning);
                Line(present ? $"[{key}]" : $"# [{key}]");
                AddKeys(setting.GetTable(table), key + ".");
                continue;
            }

            if (setting.NamesTables)
            {
                Line("");
                Comment(setting.Rules.Meaning);
                var names = started?.Value ?? TomlReader.TryReadValue(setting.Rules.Example!, key)!;
                foreach (var line in SettingWriter.Lines(names).Prepend($"[{key}]"))
                {
                    Line(started is null ? "# " + line : line);
                }

                continue;
            }

            Comment(setting.Rules.Meaning + UnmentionedChoices(setting));
            Line(started is null ? CommentedKey(setting, table) : $"{setting.Key} = {started.Value}");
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
