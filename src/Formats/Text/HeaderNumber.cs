using System.Globalization;

namespace Polyad.Formats.Text;

/// <summary>
/// A number that a program wrote as text, perhaps in its own locale but never with grouped thousands.
/// </summary>
internal static class HeaderNumber
{
    /// <summary>NaN for anything but a finite number, with a decimal point or comma.</summary>
    public static double Parse(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : double.NaN;
}
