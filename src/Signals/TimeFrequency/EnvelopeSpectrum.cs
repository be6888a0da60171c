using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Filters;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// How fast a network's power waxes and wanes (Li et al. 2019): Welch's spectrum of its time course after a 0.02 Hz
/// high-pass.
/// The course is divided by its mean, so the density is per hertz whatever the data's unit. No window crosses a gap.
/// </summary>
internal sealed record EnvelopeSpectrum(double[] Frequencies, double[] Density)
{
    private const double HighPass = 0.02;
    private const double LongestWindow = 100;
    private const int MostSamplesInAWindow = 1024;
    private const int LeastSamplesInAWindow = 8;

    /// <summary>Null when no unbroken piece is long enough, or the course is zero.</summary>
    /// <param name="times">Of each value; any step but the usual one is a gap.</param>
    public static EnvelopeSpectrum? Of(double[] course, double[] times)
    {
        double[] steps = [.. times.Skip(1).Zip(times, (time, before) => time - before)];
        var step = steps.UpperMedian();
        var mean = course.Average();
        if (!(step > 0 && mean > 0))
        {
            return null;
        }

        int[] cuts =
        [
            0,
            .. Enumerable.Range(1, steps.Length).Where(index => Math.Abs(steps[index - 1] - step) > step / 2),
            course.Length,
        ];
        double[][] pieces = [.. cuts.Zip(cuts.Skip(1), (first, last) => course[first..last])];
        var samples = (int)Math.Min(pieces.Max(piece => piece.Length) / 4, Math.Round(LongestWindow / step));
        if (samples < LeastSamplesInAWindow)
        {
            return null;
        }

        // Averaging neighbours keeps the windows short; the upper half of the band, which that distorts, is dropped.
        var averaged = (samples + MostSamplesInAWindow - 1) / MostSamplesInAWindow;
        var length = samples / averaged;
        var rate = 1 / (step * averaged);
        double[] frequencies =
        [
            .. Enumerable.Range(1, length / (averaged > 1 ? 4 : 2)).Select(bin => bin * rate / length),
        ];
        var transform = new ShortTimeFourier(rate, frequencies, Tapers.Hamming(length));
        var density = new double[frequencies.Length];
        var windows = 0;
        foreach (var piece in pieces.Where(piece => piece.Length / averaged >= length))
        {
            double[] signal =
            [
                .. piece.Chunk(averaged).Take(piece.Length / averaged).Select(values => values.Average() / mean),
            ];
            var power = new Matrix((signal.Length - length) / (length / 2) + 1, frequencies.Length);

            // A window that resolves nothing so slow needs only its mean removed, which the transform does.
            var filters = frequencies[0] < 2 * HighPass && rate > 4 * HighPass;
            transform.Power(
                filters ? FirFilter.BandPass(rate, HighPass, rate).Apply(signal) : signal,
                length / 2,
                power.View
            );
            for (var window = 0; window < power.Rows; window++, windows++)
            {
                TensorPrimitives.Add(density, power.Row(window), density);
            }
        }

        return new EnvelopeSpectrum(frequencies, [.. density.Select(sum => sum / windows)]);
    }

    public double Peak() => Frequencies[Array.IndexOf(Density, Density.Max())];
}
