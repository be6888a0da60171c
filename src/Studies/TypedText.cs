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
        if (DecimalComma().IsMatch(code))
        {
            return "Write decimals with a point, and separate a list's items with commas: [0.5, 40].";
        }

        if (line.Contains('\\', StringComparison.Ordinal))
        {
            return "Write a path in quotes and with forward slashes: \"C:/data/s1.edf\".";
        }

        if (BareWord().IsMatch(code))
        {
            return "Put text in double quotes, and write numbers without a unit.";
        }

        if (!code.AsSpan().ContainsAny('=', '['))
        {
            return "A line is key = value, a [table], or a comment that starts with #. "
                + "Check also that the lines above close their brackets.";
        }

        var cause = StudyValue.Excerpt(parserMessage.ReplaceLineEndings(" ").TrimEnd('.', ' '));
        return $"Check its quotes, commas and brackets ({cause}).";
    }

    private static string Mend(Match token)
    {
        var text = token.Value;
        return text switch
        {
            _ when Is("basic") && HasStrayBackslash(text) => text.Replace(@"\", @"\\", StringComparison.Ordinal),
            _ when Is("curly") => StudyValue.Quote(token.Groups["curly"].Value),
            _ when Is("flag") => text.ToLowerInvariant(),
            _ when Is("minus") => "-",
            _ when Is("space") => " ",
            _ => text,
        };

        bool Is(string kind) => token.Groups[kind].Success;
    }

    private static bool HasStrayBackslash(string text) =>
        KnownEscape().Replace(text, "").Contains('\\', StringComparison.Ordinal);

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
