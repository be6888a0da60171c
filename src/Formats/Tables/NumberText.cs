using System.Globalization;
using System.Text.RegularExpressions;

namespace Polyad.Formats.Tables;

/// <summary>
/// Numbers as people and spreadsheets write them, with either decimal mark and with grouped thousands.
/// </summary>
internal static partial class NumberText
{
    private const int LongestNumber = 64;

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && cell.ToString().ToUpperInvariant() is "" or "N/A" or "NA" or "NAN" or "#N/A" or "NULL";

    public static bool IsNumeric(ReadOnlySpan<char> cell) => !double.IsNaN(Parse(cell));

    /// <summary>Like 1,234 or 1.234, where the mark may be decimal or may group thousands.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell) =>
        cell.Length is >= 5 and <= 8 && cell[^4] is '.' or ',' && OneGroup().IsMatch(cell);

    /// <summary>The decimal mark that this number proves its writer to use; '\0' if it proves nothing.</summary>
    public static char ProvenMark(ReadOnlySpan<char> cell)
    {
        var last = cell.LastIndexOfAny('.', ',');
        return last < 0 || IsAmbiguous(cell) || cell.Count(cell[last]) > 1 || !IsNumeric(cell) ? '\0' : cell[last];
    }

    /// <summary>NaN unless it is a finite number. A single mark counts as decimal.</summary>
    public static double Parse(ReadOnlySpan<char> cell)
    {
        if (!double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            if (cell.Length > LongestNumber || !cell.ContainsAnyInRange('0', '9'))
            {
                return double.NaN;
            }

            var text = cell.ToString().Replace('\u2212', '-');
            if (!IsAmbiguous(text) && Grouped().Match(text) is { Success: true } grouped)
            {
                text = text.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
            }

            value = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                ? value
                : double.NaN;
        }

        return double.IsFinite(value) ? value : double.NaN;
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,'\u00A0\u202F\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
