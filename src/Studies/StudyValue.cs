using System.Globalization;
using System.Text;

namespace Polyad.Studies;

/// <summary>A value as TOML holds it.</summary>
/// <param name="Content">A long, double, bool or string, a list of values, or a table of them.</param>
/// <param name="Origin">Where the user wrote it, such as "study.toml, line 12".</param>
internal sealed record StudyValue(object Content, string Origin = "")
{
    private const int LongestExcerpt = 80;

    /// <summary>
    /// Whether it and the next item of its list may be one number with a decimal comma, as in <c>[0,1, 0,5]</c>.
    /// </summary>
    public bool MayHaveDecimalComma { get; init; }

    public List<StudyValue>? Items => Content as List<StudyValue>;

    public OrderedDictionary<string, StudyValue>? Table => Content as OrderedDictionary<string, StudyValue>;

    public static StudyValue ListOf(IEnumerable<StudyValue> items, string origin = "") => new(items.ToList(), origin);

    public static StudyValue TableOf(IEnumerable<(string Key, StudyValue Value)> entries, string origin = "") =>
        new(
            new OrderedDictionary<string, StudyValue>(
                entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value))
            ),
            origin
        );

    public static string Quote(string text)
    {
        // Half of a surrogate pair, which TOML cannot hold, arrives here as the replacement character.
        var quoted = new StringBuilder("\"");
        foreach (var letter in text.EnumerateRunes())
        {
            quoted.Append(Escaped(letter));
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>A key as TOML writes it: bare where it can be.</summary>
    public static string KeyText(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? key
            : Quote(key);

    /// <summary>The start of a text, short enough for a message.</summary>
    public static string Excerpt(string text) => text.Length > LongestExcerpt ? text[..LongestExcerpt] + "..." : text;

    /// <summary>In TOML, on one line.</summary>
    public override string ToString() =>
        Content switch
        {
            string text => Quote(text),
            bool flag => flag ? "true" : "false",
            long whole => whole.ToString(CultureInfo.InvariantCulture),
            double number => NumberText(number),
            List<StudyValue> items => $"[{string.Join(", ", items)}]",
            _ => Table!.Count == 0
                ? "{}"
                : $"{{ {string.Join(", ", Table.Select(entry => $"{KeyText(entry.Key)} = {entry.Value}"))} }}",
        };

    private static string Escaped(Rune letter)
    {
        if (letter.Value is '"' or '\\')
        {
            return $"\\{letter}";
        }

        var isUnprintable = Rune.IsControl(letter) || letter == Rune.ReplacementChar;
        return isUnprintable ? FormattableString.Invariant($"\\u{letter.Value:X4}") : letter.ToString();
    }

    // The shortest text that reads back as the same number. Whole numbers too large for a long keep an exponent.
    private static string NumberText(double number) =>
        number switch
        {
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            // Adding zero turns a negative zero into zero.
            _ => (number + 0.0)
                .ToString("R", CultureInfo.InvariantCulture)
                .Replace("E-0", "e-", StringComparison.Ordinal)
                .Replace('E', 'e'),
        };
}
