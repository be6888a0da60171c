using System.Globalization;

namespace Polyad.Reports;

/// <summary>Numbers and lists as a report prints them, whatever the locale.</summary>
internal static class Words
{
    private const int LongestSlug = 60;

    /// <summary>Rounded to significant digits, but never within its whole part; a dash when it is not finite.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return value == 0 ? "0" : "–";
        }

        var exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        var format = exponent is < -4 or > 8
            ? $"0.{new string('#', digits - 1)}e0"
            : $"0.{new string('#', Math.Max(digits - 1 - exponent, 0))}";
        return value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>
    /// With a fixed number of decimals, as for a correlation or a fit. Adding zero drops the sign of a negative zero.
    /// </summary>
    public static string Fixed(double value, int decimals = 2) =>
        double.IsFinite(value)
            ? (Math.Round(value, decimals) + 0.0)
                .ToString("0." + new string('0', decimals), CultureInfo.InvariantCulture)
                .Replace('-', '−')
            : "–";

    /// <summary>"a to b", or one of them when they read the same.</summary>
    public static string Range(IEnumerable<double> values, Func<double, string> show) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(show).Distinct());

    public static string Range(IEnumerable<int> counts) =>
        Range(counts.Select(count => (double)count), count => Number(count));

    /// <summary>Without the dots that pad an EDF label, which would read as the end of a sentence.</summary>
    public static string Channel(string name) => name.TrimEnd('.') is { Length: > 0 } trimmed ? trimmed : name;

    /// <summary>A channel within a sentence. Those of an array are only numbers, and need the noun.</summary>
    public static string ChannelInProse(string name) =>
        Channel(name).All(char.IsAsciiDigit) ? $"channel {Channel(name)}" : Channel(name);

    public static string Capitalized(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>The sentences that are neither null nor empty.</summary>
    public static string Paragraph(params IEnumerable<string?> sentences) =>
        string.Join(
            ' ',
            sentences.Where(sentence => !string.IsNullOrWhiteSpace(sentence)).Select(sentence => sentence!.Trim())
        );

    public static string Percent(double fraction) =>
        double.IsFinite(fraction) ? Number(Math.Round(100 * fraction, 1)) + "%" : "–";

    /// <summary>"1 subject", "5 subjects".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    /// <summary>"a random start", "the best of 4 random starts".</summary>
    public static string Starts(int count) =>
        count == 1 ? "a random start" : $"the best of {Count(count, "random start")}";

    /// <summary>"a, b and c", or "a, b and 7 more".</summary>
    public static string List(IEnumerable<string> items, int most = 6)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most ? [.. all[..(most - 1)], Count(all.Length - most + 1, "more", "more")] : all;
        return shown.Length < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    /// <summary>Lower-case ASCII letters and digits joined by hyphens, for a file's name.</summary>
    public static string Slug(string text)
    {
        var plain = string.Concat(
            text.Take(LongestSlug)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' ')
        );
        return string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
