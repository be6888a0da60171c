using System.Numerics;
using FftFlat;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;

namespace Polyad.Calibration;

/// <summary>Recordings with nothing in them, but with the habits that make real EEG hard to test.</summary>
internal static class NoiseEeg
{
    private const double Microvolts = 10;

    /// <summary>How far a source is seen on the scalp, in head radii.</summary>
    private const double Conduction = 0.6;

    /// <summary>
    /// A drifting gain has this standard deviation of its logarithm, and forgets over this share of the recording.
    /// </summary>
    private const double DriftSize = 0.4;
    private const double DriftMemory = 0.5;

    /// <summary>Independent white noise at each channel.</summary>
    public static Eeg White(int channels, int rate, int seconds, SeededRandom random) =>
        OnCap(rate, Matrix.Create(channels, rate * seconds, (_, _) => Microvolts * random.NextNormal()));

    /// <summary>A source under each electrode whose power falls as 1/f^exponent, seen by its neighbours too.</summary>
    public static Eeg Pink(int channels, int rate, int seconds, SeededRandom random, double exponent = 1)
    {
        var cap = SimulatedCap.Of(channels);
        var sources = Matrix.FromRows([.. cap.Select(_ => PinkSeries(rate * seconds, exponent, random))]);
        var gains = Matrix.FromColumns([
            .. cap.Select(site => SimulatedCap.Patch(cap, site.Position!.Value, Conduction)),
        ]);
        return OnCap(rate, gains.Times(sources));
    }

    /// <summary>A copy whose gain wanders slowly, partly at each channel alone and partly at all together.</summary>
    public static Eeg Drifting(Eeg eeg, SeededRandom random)
    {
        var values = eeg.Microvolts.Copy();
        var memory = Math.Exp(-1 / (DriftMemory * eeg.Seconds));
        var common = Autoregression.Series(eeg.Seconds + 2, memory, random);
        for (var channel = 0; channel < values.Rows; channel++)
        {
            var own = Autoregression.Series(common.Length, memory, random);
            double[] gains = [.. common.Zip(own, (all, one) => Math.Exp(DriftSize * (all + one) / Math.Sqrt(2)))];
            var signal = values.Row(channel);
            for (var sample = 0; sample < signal.Length; sample++)
            {
                var (second, within) = Math.DivRem(sample, eeg.Rate);
                signal[sample] *= double.Lerp(gains[second], gains[second + 1], (double)within / eeg.Rate);
            }
        }

        return eeg with
        {
            Microvolts = values,
        };
    }

    private static Eeg OnCap(int rate, Matrix values) =>
        new([.. SimulatedCap.Of(values.Rows).Select(channel => channel.Name)], rate, values);

    private static double[] PinkSeries(int length, double exponent, SeededRandom random)
    {
        // Part of a longer series, so that its two ends are not joined.
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(length + length / 4))];
        for (var bin = 1; bin < spectrum.Length / 2; bin++)
        {
            spectrum[bin] = Math.Pow(bin, -exponent / 2) * new Complex(random.NextNormal(), random.NextNormal());
        }

        new FastFourierTransform(spectrum.Length).Inverse(spectrum);
        var scale = Microvolts / Math.Sqrt(spectrum.Average(value => value.Real * value.Real));
        return [.. spectrum.Take(length).Select(value => scale * value.Real)];
    }
}
