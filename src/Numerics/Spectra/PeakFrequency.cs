using System.Numerics.Tensors;

namespace Polyad.Numerics.Spectra;

internal static class PeakFrequency
{
    /// <summary>How far one person's peak may lie from the group's, as a ratio.</summary>
    private const double Reach = 1.35;

    /// <summary>
    /// Where a spectrum stands highest above its 1/f background near a frequency, refined between bins by a parabola.
    /// The background is the straight line on log-log axes through the ends of the range that is searched.
    /// </summary>
    /// <returns>NaN where the range has no bin inside it, or no power.</returns>
    public static double Near(double near, double[] power, double[] frequencies)
    {
        var low = Math.Max(
            Array.FindLastIndex(frequencies, hertz => hertz < near / Reach),
            Array.FindIndex(frequencies, hertz => hertz > 0)
        );
        var high = Array.FindIndex(frequencies, hertz => hertz > near * Reach) is >= 0 and var beyond
            ? beyond
            : frequencies.Length - 1;
        if (high - low < 2 || power[low..(high + 1)].Any(value => value <= 0))
        {
            return double.NaN;
        }

        var logPower = Array.ConvertAll(power, Math.Log10);
        double[] excess =
        [
            .. Enumerable
                .Range(low, high - low + 1)
                .Select(bin => logPower[bin] - SpectralPeak.Background(logPower, frequencies, low, high, bin)),
        ];
        var top = 1 + TensorPrimitives.IndexOfMax<double>(excess.AsSpan(1..^1));
        var curvature = 2 * excess[top] - excess[top - 1] - excess[top + 1];
        var offset = curvature > 0 ? Math.Clamp((excess[top + 1] - excess[top - 1]) / (2 * curvature), -0.5, 0.5) : 0;
        return frequencies[low + top] + offset * (frequencies[low + top + 1] - frequencies[low + top - 1]) / 2;
    }
}
