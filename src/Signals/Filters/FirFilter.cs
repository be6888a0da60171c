using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Filters;

/// <summary>
/// A symmetric filter, applied without delay and so with zero phase. The designs are Hamming-windowed sincs with the
/// transition widths that MNE-Python uses by default: about 0.02 dB of ripple in the pass band, and 53 dB of
/// attenuation.
/// </summary>
/// <param name="Taps">An odd number.</param>
internal sealed record FirFilter(double[] Taps)
{
    private const double HammingCycles = 3.3;
    private const double NotchTransition = 0.5;

    /// <summary>
    /// Passes all from one frequency to the other; 0 makes it a low-pass, and the Nyquist frequency or more a
    /// high-pass.
    /// </summary>
    public static FirFilter BandPass(double rate, double from, double to)
    {
        // Each transition is a quarter of its edge and at least 2 Hz wide, as far as there is room.
        var below = Math.Min(Math.Max(from / 4, 2), from);
        var above = Math.Min(Math.Max(to / 4, 2), rate / 2 - to);
        return Sum(
            (1, above > 0 ? LowPass(rate, to + above / 2, above) : [1]),
            (-1, below > 0 ? LowPass(rate, from - below / 2, below) : [0])
        );
    }

    /// <summary>
    /// Stops a band of half a percent around each frequency. They must lie <see cref="NotchReach"/> from 0 and from
    /// each other.
    /// </summary>
    public static FirFilter Notch(double rate, IEnumerable<double> frequencies)
    {
        // All of the signal, less a band around each frequency, which is the difference of two low-passes.
        List<(double Sign, double[] Taps)> terms = [(1, [1])];
        foreach (var frequency in frequencies)
        {
            var from = frequency - NotchReach(frequency);
            var to = frequency + NotchReach(frequency);
            terms.Add((1, LowPass(rate, from + NotchTransition / 2, NotchTransition)));
            terms.Add((-1, to < rate / 2 ? LowPass(rate, to - NotchTransition / 2, NotchTransition) : [1]));
        }

        return Sum([.. terms]);
    }

    /// <summary>How far to either side a notch changes the spectrum.</summary>
    public static double NotchReach(double frequency) => frequency / 400 + NotchTransition;

    /// <summary>A filtered copy of one whole signal.</summary>
    public double[] Apply(ReadOnlySpan<double> signal)
    {
        using var filtered = new FilteredRecording(
            new MemoryRecording([new Channel("")], 1, new Matrix(1, signal.Length, signal.ToArray())),
            this
        );
        var result = new double[signal.Length];
        filtered.Read([0], 0, result.Length, result);
        return result;
    }

    /// <summary>The transform of the taps, padded to the transform's length.</summary>
    public Complex[] Spectrum(RealFourierTransform transform)
    {
        var padded = new double[transform.Length + 2];
        Taps.CopyTo(padded, 0);
        return transform.Forward(padded).ToArray();
    }

    private static double[] LowPass(double rate, double cutoff, double transition)
    {
        var half = (int)Math.Round(HammingCycles * rate / transition) / 2;
        double[] taps =
        [
            .. Enumerable.Range(-half, 2 * half + 1).Select(i => Trig.Sinc(2 * cutoff / rate * i) * Hamming(i)),
        ];
        var gain = taps.Sum();
        return [.. taps.Select(tap => tap / gain)];

        // Not MathNet's window, whose coefficients are 0.53836 and 0.46164, unlike those of SciPy and MNE-Python.
        double Hamming(int lag) => 0.54 + 0.46 * double.CosPi((double)lag / half);
    }

    private static FirFilter Sum(params (double Sign, double[] Taps)[] terms)
    {
        var total = new double[terms.Max(term => term.Taps.Length)];
        foreach (var (sign, taps) in terms)
        {
            for (var i = 0; i < taps.Length; i++)
            {
                total[(total.Length - taps.Length) / 2 + i] += sign * taps[i];
            }
        }

        return new FirFilter(total);
    }
}
