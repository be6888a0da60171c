using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

/// <summary>Channels that keep step with the first of them from one time to another, in seconds.</summary>
internal sealed record Coupling(int[] Channels, double From, double To);

/// <summary>Signals with planted phase locking: on each channel a rhythm whose phase wanders, in white noise.</summary>
/// <param name="Wander">The standard deviation of a phase's drift over one second, in radians.</param>
internal sealed record CoupledRhythms(int Channels, double Rate, double Frequency, double Wander)
{
    private const double Microvolts = 40;
    private const double NoiseMicrovolts = 12;

    /// <summary>The seconds in which a coupled channel falls into step.</summary>
    private const double Capture = 0.015;

    /// <summary>Channel x sample.</summary>
    public Matrix Generate(double seconds, IReadOnlyList<Coupling> couplings, SeededRandom random)
    {
        var signals = new Matrix(Channels, (int)Math.Round(seconds * Rate));
        double[] drifts = [.. Enumerable.Range(0, Channels).Select(_ => Math.Tau * random.NextDouble())];
        var step = Wander / Math.Sqrt(Rate);
        var pull = 1 - Math.Exp(-1 / (Capture * Rate));
        for (var sample = 0; sample < signals.Columns; sample++)
        {
            var time = sample / Rate;
            foreach (var coupling in couplings.Where(coupling => coupling.From <= time && time < coupling.To))
            {
                foreach (var channel in coupling.Channels)
                {
                    drifts[channel] +=
                        pull * Math.IEEERemainder(drifts[coupling.Channels[0]] - drifts[channel], Math.Tau);
                }
            }

            for (var channel = 0; channel < Channels; channel++)
            {
                drifts[channel] += step * random.NextNormal();
                var rhythm = Microvolts * Math.Cos(Math.Tau * Frequency * time + drifts[channel]);
                signals[channel, sample] = rhythm + NoiseMicrovolts * random.NextNormal();
            }
        }

        return signals;
    }
}
