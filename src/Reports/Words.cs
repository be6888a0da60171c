using System.Globalization;

namespace Polyad.Reports;

/// <summary>Numbers and lists as a report prints them, whatever the locale.</summary>
internal static class Words
{
    /// <summary>Rounded to significant digits, but never within its whole part; a dash when it is not finite.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return value == 0 ? "0" : "–";
        }

        var exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        var format = exponent is < -4 or > 8 ? $"0.{new string('#', digits - 1)}e0" : $"0.{new string('#', Math.Max(digits - 1 - exponent, 0))}";
        return value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    public static string Percent(double fraction) => double.IsFinite(fraction) ? Number(Math.Round(100 * fraction, 1)) + "%" : "–";

    /// <summary>"1 subject", "5 subjects".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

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
        var plain = string.Concat(text.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '));
        return string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
