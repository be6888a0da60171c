using System.Globalization;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Files;

/// <summary>Gives each file the name that <c>design.conditions</c> has for the value in its path.</summary>
internal static class RunConditions
{
    /// <summary>
    /// Whether a value as the study writes it is the one in a path, whatever its case, prefix or leading zeros.
    /// </summary>
    public static bool Same(string written, string? found)
    {
        var plain = written.Split('-', 2) is ["task" or "ses", var rest] ? rest : written;
        return string.Equals(written, found, StringComparison.OrdinalIgnoreCase)
            || string.Equals(plain, found, StringComparison.OrdinalIgnoreCase)
            || (WholeNumber(plain) is { } number && number == WholeNumber(found));
    }

    /// <summary>The files under their conditions' names, less those whose value the design does not name.</summary>
    public static MatchedFile[] Name(MatchedFile[] files, DesignSettings? design, List<string> warnings)
    {
        string[] found =
        [
            .. files.Select(file => file.Condition).OfType<string>().Distinct().Order(NaturalOrder.Instance),
        ];
        if (design?.Events is not null)
        {
            Refusal.IfSet("design", design, "cannot be given with design.events", "conditions");
            return found.Length == 0
                ? files
                : throw Refusal.Of(
                    $"design.events takes the place of {{condition}}, which input.files has too",
                    "Remove one of them."
                );
        }

        if (design?.Conditions is not { } conditions || files.Length == 0)
        {
            return files;
        }

        var names = NamesOfValues(conditions, found);
        if (found.Except(names.Keys).ToArray() is { Length: > 0 } unnamed)
        {
            warnings.Add(
                $"Runs whose condition is {Quoted(unnamed)} are left out, as design.conditions does not name it."
            );
        }

        return
        [
            .. files
                .Where(file => file.Condition is null || names.ContainsKey(file.Condition))
                .Select(file => file.Condition is null ? file : file with { Condition = names[file.Condition] }),
        ];
    }

    private static Dictionary<string, string> NamesOfValues(
        OrderedDictionary<string, string[]> conditions,
        string[] found
    )
    {
        if (found.Length == 0)
        {
            throw Refusal.Of(
                $"design.conditions has nothing to name",
                "Put {condition} into input.files, as in \"{subject}_{condition}.edf\", or use design.events."
            );
        }

        Dictionary<string, string> names = [];
        foreach (var (name, value) in conditions.SelectMany(pair => pair.Value.Select(value => (pair.Key, value))))
        {
            string[] matches = [.. found.Where(other => Same(value, other))];
            if (matches.Length == 0)
            {
                throw Refusal.Of(
                    $"design.conditions has \"{value}\" for {name}, which no file has",
                    $"The files have {Quoted(found)}.{Spelling.Suggest(value, found)}"
                );
            }

            if (matches.FirstOrDefault(match => !names.TryAdd(match, name) && names[match] != name) is { } shared)
            {
                throw Refusal.Of(
                    $"design.conditions puts \"{shared}\" into both {names[shared]} and {name}",
                    "A run has one condition."
                );
            }
        }

        return names;
    }

    private static string Quoted(string[] values) => Words.List(values.Select(value => $"\"{value}\""), 12);

    private static long? WholeNumber(string? text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
