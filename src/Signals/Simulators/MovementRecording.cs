using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Simulators;

/// <summary>
/// EEG during cued movements of the left or right hand. A movement damps the 11 Hz rhythm over the opposite hemisphere,
/// and is followed there by a burst at 22 Hz. Both vary from trial to trial, beside an occipital rhythm and noise that
/// ignore the cue.
/// </summary>
internal static class MovementRecording
{
    public const int Rate = 128;

    private const int SecondsOfTrial = 4;
    private const int SecondsBeforeCue = 1;
    private const double NoiseMemory = 0.7;
    private const double NoiseStep = 4;
    private const double PatchWidth = 0.35;
    private const double PhaseStep = 0.15;

    public static Channel[] Channels { get; } = SimulatedCap.Of(32);

    /// <returns>Microvolts, channel x time, and a "left" or "right" event for each trial.</returns>
    public static (Matrix Samples, RecordedEvent[] Cues) Simulate(int trials, SeededRandom random)
    {
        string[] hands = [.. Enumerable.Range(0, trials).Select(trial => trial % 2 == 0 ? "left" : "right")];
        random.Shuffle<string>(hands);
        var samples = new Matrix(Channels.Length, (trials * SecondsOfTrial + 1) * Rate);
        for (var channel = 0; channel < samples.Rows; channel++)
        {
            var slow = 0.0;
            foreach (ref var value in samples.Row(channel))
            {
                value = slow = NoiseMemory * slow + NoiseStep * random.NextNormal();
            }
        }

        foreach (var (site, hand) in new[] { ("C4", "left"), ("C3", "right") })
        {
            double[] strengths =
            [
                .. hands
                    .Select(moved => Math.Clamp((moved == hand ? 0.7 : 0.2) + 0.25 * random.NextNormal(), 0, 1))
                    .Append(0),
            ];
            Add(site, 11, (trial, time) => 10 * (1 - strengths[trial] * Swell(time, 0.8, 0.4)));
            Add(site, 22, (trial, time) => 1 + 6 * strengths[trial] * Swell(time, 1.9, 0.25));
        }

        Add("Oz", 9.5, (_, _) => 12);
        return (
            samples,
            [.. hands.Select((hand, trial) => new RecordedEvent(trial * SecondsOfTrial + SecondsBeforeCue, 0, hand))]
        );

        void Add(string site, double frequency, Func<int, double, double> amplitude)
        {
            var centre = Channels.First(channel => channel.Name == site).Position!.Value;
            var patch = SimulatedCap.Patch(Channels, centre, PatchWidth);
            var phase = 0.0;
            for (var sample = 0; sample < samples.Columns; sample++)
            {
                var (trial, within) = Math.DivRem(sample, SecondsOfTrial * Rate);
                phase += 2 * Math.PI * frequency / Rate + PhaseStep * random.NextNormal();
                var value = amplitude(trial, (double)within / Rate - SecondsBeforeCue) * Math.Sin(phase);
                for (var channel = 0; channel < patch.Length; channel++)
                {
                    samples[channel, sample] += patch[channel] * value;
                }
            }
        }

        static double Swell(double time, double centre, double width) =>
            Math.Exp(-0.5 * Math.Pow((time - centre) / width, 2));
    }
}
