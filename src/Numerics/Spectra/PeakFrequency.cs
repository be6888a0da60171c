using System.Numerics.Tensors;

namespace Polyad.Numerics.Spectra;

internal static class PeakFrequency
{
    /// <summary>How far one person's peak may lie from the group's, as a ratio.</summary>
    private const double Reach = 1.35;

    /// <summary>
    /// Where a spectrum stands highest above its 1/f background near a frequency, refined between bins by a parabola.
    /// The background is a straight line on log-log axes, through bins so far out that a peak at the end of the range
    /// does not lift it.
    /// </summary>
    /// <returns>NaN where the range has no bin inside it, or no power.</returns>
    public static double Near(double near, double[] power, double[] frequencies)
    {
        var (low, high) = Around(near, Reach, frequencies);
        var (below, above) = Around(near, Reach * Reach, frequencies);
        if (high - low < 2 || power[below..(above + 1)].Any(value => value <= 0))
        {
            return double.NaN;
        }

        var logPower = Array.ConvertAll(power, Math.Log10);
        double[] excess =
        [
            .. Enumerable
                .Range(low, high - low + 1)
                .Select(bin =>
                    power[bin] - Math.Pow(10, SpectralPeak.Background(logPower, frequencies, below, above, bin))
                ),
        ];
        var top = 1 + TensorPrimitives.IndexOfMax<double>(excess.AsSpan(1..^1));
        var curvature = 2 * excess[top] - excess[top - 1] - excess[top + 1];
        var offset = curvature > 0 ? Math.Clamp((excess[top + 1] - excess[top - 1]) / (2 * curvature), -0.5, 0.5) : 0;
        return frequencies[low + top] + offset * (frequencies[low + top + 1] - frequencies[low + top - 1]) / 2;
    }

    /// <summary>The first bins beyond a ratio to either side, or else the last that there are above 0 Hz.</summary>
    private static (int Low, int High) Around(double near, double ratio, double[] frequencies)
    {
        var low = Math.Max(
            Array.FindLastIndex(frequencies, hertz => hertz < near / ratio),
            Array.FindIndex(frequencies, hertz => hertz > 0)
        );
        var beyond = Array.FindIndex(frequencies, hertz => hertz > near * ratio);
        return (low, beyond >= 0 ? beyond : frequencies.Length - 1);
    }
}
