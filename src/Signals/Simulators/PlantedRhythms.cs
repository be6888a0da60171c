using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Simulators;

/// <summary>An oscillation under a patch of the scalp, which waxes and wanes.</summary>
/// <param name="Amplitude">Typical, in microvolts, at the patch's centre.</param>
/// <param name="Drive">The correlation of its log amplitude with the stimulus.</param>
internal sealed record Rhythm(string Name, string Site, double Frequency, double Amplitude, double Drive = 0)
{
    private const double PatchWidth = 0.65;

    public double[] Gains(Channel[] cap) => SimulatedCap.Patch(cap, ElectrodeSystem.Find(Site)!.Value, PatchWidth);
}

/// <summary>Continuous EEG made of known rhythms and background noise.</summary>
internal static class PlantedRhythms
{
    private const double LogAmplitudeSd = 0.45;
    private const double EnvelopeMemory = 0.75;
    private const double NoiseMemory = 0.9;
    private const double NoiseMicrovolts = 6;
    private const double PhaseStep = 0.01;

    /// <summary>A slowly varying signal of variance 1, with a value at every whole second from 0 to the end.</summary>
    public static double[] SlowSeries(int seconds, SeededRandom random) =>
        Autoregression.Series(seconds + 1, EnvelopeMemory, random);

    /// <summary>Channel x time, in microvolts.</summary>
    /// <param name="stimulus">A <see cref="SlowSeries"/>, which sets the length.</param>
    public static Matrix Record(Channel[] cap, int rate, Rhythm[] rhythms, double[] stimulus, SeededRandom random)
    {
        var sources = Matrix.FromRows([.. rhythms.Select(rhythm => Source(rhythm, rate, stimulus, random))]);
        var signals = Matrix.FromColumns([.. rhythms.Select(rhythm => rhythm.Gains(cap))]).Times(sources);
        for (var channel = 0; channel < cap.Length; channel++)
        {
            var noise = Autoregression.Series(signals.Columns, NoiseMemory, random);
            TensorPrimitives.MultiplyAdd(noise, NoiseMicrovolts, signals.Row(channel), signals.Row(channel));
        }

        return signals;
    }

    private static double[] Source(Rhythm rhythm, int rate, double[] stimulus, SeededRandom random)
    {
        var own = SlowSeries(stimulus.Length - 1, random);
        var rest = Math.Sqrt(1 - rhythm.Drive * rhythm.Drive);
        double[] envelope =
        [
            .. own.Zip(stimulus, (free, driven) =>
                rhythm.Amplitude * Math.Exp(LogAmplitudeSd * (rhythm.Drive * driven + rest * free))
            ),
        ];
        var source = new double[(stimulus.Length - 1) * rate];
        var phase = 2 * Math.PI * random.NextDouble();
        for (var sample = 0; sample < source.Length; sample++)
        {
            phase += 2 * Math.PI * rhythm.Frequency / rate + PhaseStep * random.NextNormal();
            var (second, within) = Math.DivRem(sample, rate);
            source[sample] =
                double.Lerp(envelope[second], envelope[second + 1], (double)within / rate) * Math.Sin(phase);
        }

        return source;
    }
}
