using MathNet.Numerics.Statistics;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.Cleaning;

/// <summary>Looks for sharp peaks that come at a pulse's pace.</summary>
internal static class Heartbeat
{
    /// <summary>In standard deviations. A steady sine reaches only 1.41.</summary>
    private const double PeakAbove = 2.5;

    /// <summary>Seconds between beats: 150 to 40 a minute.</summary>
    private const double Shortest = 0.4;
    private const double Longest = 1.5;

    /// <summary>Lesser peaks this near, in seconds, belong to the same beat.</summary>
    private const double Refractory = 0.35;

    private const double Jitter = 0.2;

    /// <summary>The share of the time that lies between two peaks at the usual interval, for the better sign.</summary>
    public static double Regularity(ReadOnlySpan<double> signal) =>
        Math.Max(Regularity(signal, 1), Regularity(signal, -1));

    private static double Regularity(ReadOnlySpan<double> signal, int sign)
    {
        var threshold = PeakAbove * Vectors.Norm(signal) / Math.Sqrt(signal.Length);
        List<int> peaks = [];
        for (var sample = 0; sample < signal.Length; sample++)
        {
            if (sign * signal[sample] <= threshold)
            {
                continue;
            }

            if (peaks.Count == 0 || sample - peaks[^1] > Refractory * WorkingCopy.Rate)
            {
                peaks.Add(sample);
            }
            else if (sign * signal[sample] > sign * signal[peaks[^1]])
            {
                peaks[^1] = sample;
            }
        }

        double[] intervals = [.. peaks.Zip(peaks.Skip(1), (first, next) => (next - first) / WorkingCopy.Rate)];
        var usual = intervals.Median();
        var regular = intervals.Where(interval => Math.Abs(interval - usual) <= Jitter * usual).Sum();
        return usual is >= Shortest and <= Longest ? regular * WorkingCopy.Rate / signal.Length : 0;
    }
}
