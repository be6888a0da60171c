namespace Polyad.Numerics.Spectra;

/// <summary>
/// A spectrum without its peaks and notches. No shape is assumed for the rest, as real backgrounds have knees and the
/// edges of filters: wherever it only rises or only falls, it stays as it is.
/// </summary>
internal static class SpectralBackground
{
    // A peak's troughs, and a notch's shoulders, lie within these factors of its frequency.
    private const double PeakReach = 1.7;
    private const double NotchReach = 1.15;

    /// <summary>
    /// Each notch is filled to the lower of its two shoulders, lest it pass for a trough. Each peak is then cut down to
    /// the higher of its two troughs.
    /// </summary>
    /// <param name="frequencies">Ascending.</param>
    public static double[] Of(double[] power, double[] frequencies)
    {
        double[] filled =
        [
            .. Sides(power, frequencies, NotchReach).Select(sides => Math.Min(sides.Below.Max(), sides.Above.Max())),
        ];
        return
        [
            .. Sides(filled, frequencies, PeakReach).Select(sides => Math.Max(sides.Below.Min(), sides.Above.Min())),
        ];
    }

    /// <summary>For each bin, the values within reach on either side, both with its own.</summary>
    private static IEnumerable<(double[] Below, double[] Above)> Sides(
        double[] values,
        double[] frequencies,
        double reach
    )
    {
        foreach (var (bin, hertz) in frequencies.Index())
        {
            var first = Array.FindIndex(frequencies, other => other >= hertz / reach);
            var last = Array.FindLastIndex(frequencies, other => other <= hertz * reach);
            yield return (values[first..(bin + 1)], values[bin..(last + 1)]);
        }
    }
}
