using System.Text.RegularExpressions;

namespace Polyad.Studies;

/// <summary>
/// What Windows, word processors and spreadsheets do to TOML: mended where it has one reading, and explained where not.
/// </summary>
internal static partial class TypedText
{
    /// <summary>
    /// TOML with the same lines. Valid TOML keeps its meaning, except that <c>\t</c> or <c>\n</c> is a backslash and a
    /// letter.
    /// </summary>
    public static string Repair(string text) =>
        Tokens()
            .Replace(
                text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'),
                Mend
            );

    /// <summary>The likely remedy for a line that is not TOML.</summary>
    public static string Advice(string line, string parserMessage)
    {
        var code = Tokens().Replace(line, token => token.Groups["comment"].Success ? "" : "\"\"");
        return DecimalComma().IsMatch(code)
                ? "Write decimals with a point, and separate a list's items with commas: [0.5, 40]."
            : line.Contains('\\', StringComparison.Ordinal)
                ? "Write a path in quotes and with forward slashes: \"C:/data/s1.edf\"."
            : BareWord().IsMatch(code) ? "Put text in double quotes, and write numbers without a unit."
            : !code.Contains('=', StringComparison.Ordinal) && !code.Contains('[', StringComparison.Ordinal)
                ? "A line is key = value, a [table], or a comment that starts with #. Check also that the lines above close their brackets."
            : $"Check its quotes, commas and brackets ({StudyValue.Excerpt(parserMessage.ReplaceLineEndings(" ").TrimEnd('.', ' '))}).";
    }

    private static string Mend(Match token) =>
        token.Groups["basic"].Success && KnownEscape().Replace(token.Value, "").Contains('\\', StringComparison.Ordinal)
            ? token.Value.Replace(@"\", @"\\", StringComparison.Ordinal)
        : token.Groups["curly"].Success ? StudyValue.Quote(token.Groups["curly"].Value)
        : token.Groups["flag"].Success ? token.Value.ToLowerInvariant()
        : token.Groups["minus"].Success ? "-"
        : token.Groups["space"].Success ? " "
        : token.Value;

    // Comments and strings are matched whole, even when unclosed, so that nothing inside them is taken for a token.
    [GeneratedRegex(
        """"
            (?<comment>\#[^\n]*)
            | """(?s:.*?)(?:"""|\z) | '''(?s:.*?)(?:'''|\z)
            | (?<basic>"(?>[^"\\\n]+|\\.)*") | '[^'\n]*'
            | [“”„«"](?<curly>[^“”„«»"\n]*)[“”»"] | [‘’‚](?<curly>[^‘’‚\n]*)[‘’]
            | (?<basic>"[^\n]*)
            | (?<flag>\b(?:True|TRUE|False|FALSE)\b(?![ \t]*[=.]))
            | (?<minus>[−–]) | (?<space>[\u00A0\u202F\u200B\u3000])
            """",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Tokens();

    [GeneratedRegex("""\\(?:[\\"]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})""")]
    private static partial Regex KnownEscape();

    [GeneratedRegex(@"=\s*[-+]?\d+,\d|\d,0\d|[\d""]\s?;")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"[=\[,]\s*(?:[\d.]+\s*)?[\p{L}*/](?![^=\[,]*=)")]
    private static partial Regex BareWord();
}
