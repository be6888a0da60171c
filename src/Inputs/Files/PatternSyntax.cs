using System.Text.RegularExpressions;
using Polyad.Formats.Text;

namespace Polyad.Inputs.Files;

/// <summary>A file, with what its path says of it.</summary>
/// <param name="Name">Its subject's.</param>
internal sealed record MatchedFile(string Path, string Name, string? Condition = null, string? Group = null);

/// <summary>Turns a pattern of paths into regular expressions, and reads what its placeholders capture.</summary>
/// <param name="conditions">
/// The values that {condition} is expected to have, which tell where it starts in s_01_rest.
/// </param>
internal sealed partial class PatternSyntax(string pattern, string[]? conditions)
{
    private const string Condition = "condition";
    private const string Group = "group";
    private const string Words = "subject|session|seizure|condition|group";
    private const string AnyFolders = "(?:[^/]+/)*";
    private const string AnyName = "[^/]+?";

    private readonly string[] names = NamesIn(pattern);
    private readonly Regex general = Whole(pattern, AnyName);
    private readonly Regex? expected = conditions is null
        ? null
        : Whole(pattern, $"(?i:{string.Join('|', conditions.Select(Regex.Escape))})");

    /// <summary>The placeholders that make up a subject's name.</summary>
    public static string[] NamesIn(string pattern) =>
        [.. Placeholder().Matches(pattern).Select(match => match.Groups[1].Value).Except([Condition, Group])];

    public static bool HasCondition(string pattern) => pattern.Contains($"{{{Condition}}}", StringComparison.Ordinal);

    /// <summary>For one folder's or file's name.</summary>
    public static Regex OfPart(string part, bool last) =>
        new($"^{Translate(part, last, AnyName)}$", RegexOptions.CultureInvariant);

    [GeneratedRegex(@"\{(?!(" + Words + @")\})[^{},]*\}")]
    public static partial Regex Unknown();

    [GeneratedRegex(@"\*\{(" + Words + @")\}|\{(" + Words + @")\}(\*|\{(" + Words + @")\})")]
    public static partial Regex Unclear();

    [GeneratedRegex(@"(\*+|\?|\[[0-9A-Za-z-]+\]|\{(?:" + Words + @"|[^{}]*,[^{}]*)\})")]
    public static partial Regex Token();

    /// <summary>Null where a repeated placeholder would stand for two different things.</summary>
    public MatchedFile? Read(string path)
    {
        var joined = Accents.Join(path);
        if (!Placeholder().IsMatch(pattern))
        {
            return new MatchedFile(path, Stem(joined));
        }

        var match = expected?.Match(joined) is { Success: true } known ? known : general.Match(joined);
        if (!match.Success)
        {
            return null;
        }

        var name = names.Length > 0 ? string.Join('_', names.Select(Captured)) : StemWithoutFacts(joined, match);
        return new MatchedFile(path, name, Captured(Condition), Captured(Group));

        string? Captured(string word) => match.Groups[word].Success ? Unescaped(match.Groups[word].Value) : null;
    }

    /// <summary>
    /// In paths of the form key=value, as Hive and Arrow write them, %2F and the like stand for what no file's name may
    /// hold.
    /// </summary>
    private string Unescaped(string captured) =>
        pattern.Contains("={", StringComparison.Ordinal) ? Uri.UnescapeDataString(captured) : captured;

    private static string Stem(string path) =>
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);

    private static string StemWithoutFacts(string path, Match match)
    {
        var start = path.LastIndexOf('/') + 1;
        var facts = new[] { match.Groups[Condition], match.Groups[Group] }.Where(fact =>
            fact.Success && fact.Index >= start
        );
        var rest = facts
            .OrderByDescending(fact => fact.Index)
            .Aggregate(path, (text, fact) => text.Remove(fact.Index, fact.Length));
        return Stem(rest).Trim('_', '-', ' ', '.') is { Length: > 0 } name ? name : "subject";
    }

    private static Regex Whole(string pattern, string condition)
    {
        var parts = pattern.Split('/');
        var folders = string.Concat(
            parts[..^1].Select(part => part == "**" ? AnyFolders : Translate(part, last: false, condition) + "/")
        );
        var file = (parts[^1] == "**" ? AnyFolders : "") + Translate(parts[^1], last: true, condition);
        return new Regex($"^{folders}{file}$", RegexOptions.CultureInvariant);
    }

    // Brackets and braces also match themselves, as they are common in the names of folders. Extensions match in any
    // case.
    private static string Translate(string part, bool last, string condition)
    {
        // macOS keeps accents apart from their letters, so both patterns and names are compared with them joined.
        part = Accents.Join(part);
        var extension = last ? Extension().Match(part).Value : "";
        var pieces = Token()
            .Split(part[..^extension.Length])
            .Select((piece, index) => index % 2 == 0 ? Regex.Escape(piece) : Wildcard(piece, condition));
        return $"{string.Concat(pieces)}(?i:{Regex.Escape(extension)})";
    }

    private static string Wildcard(string piece, string condition) =>
        piece switch
        {
            ['*', ..] => "[^/]*",
            "?" => "[^/]",
            ['[', .. var set, ']'] => $"(?:{Regex.Escape(piece)}|{Letters(set)})",
            ['{', .. var word, '}'] when Placeholder().IsMatch(piece) =>
                $"(?({word})\\k<{word}>|(?<{word}>{(word == Condition ? condition : AnyName)}))",
            _ => $"(?:{Regex.Escape(piece)}|{string.Join('|', piece[1..^1].Split(',').Select(Regex.Escape))})",
        };

    /// <summary>A set such as [a-f], or an expression that matches nothing where a range runs backwards.</summary>
    private static string Letters(string set)
    {
        bool IsRange(int dash) => dash > 0 && dash + 1 < set.Length && set[dash - 1] <= set[dash + 1];
        var isSound = set.Index().All(letter => letter.Item != '-' || IsRange(letter.Index));
        return isSound && !set.Contains("--", StringComparison.Ordinal) ? $"[{set}]" : "(?!)";
    }

    [GeneratedRegex(@"\{(" + Words + @")\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\.[0-9A-Za-z]+$")]
    private static partial Regex Extension();
}
