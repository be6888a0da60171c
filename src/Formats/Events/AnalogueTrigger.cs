using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Events;

/// <summary>A trigger channel that holds a voltage, such as a photodiode's, and not codes.</summary>
internal static class AnalogueTrigger
{
    private const double DriftingShare = 0.1;
    private const int FewestStepsOfNoise = 100;
    private const int StepsASecondOfNoise = 10;
    private const int QuantaInAStepOfNoise = 3;
    private const int Bins = 20;

    /// <summary>A signal of pulses spends nearly all its time in the lowest and highest thirds of its range.</summary>
    private const double MostTimeBetweenLevels = 0.02;

    private const int FewestSamplesToAPulse = 16;

    /// <summary>Whether a value moves while it is nowhere near a whole number.</summary>
    public static bool Drifts(double before, double value) =>
        value != before && Math.Abs(value - Math.Round(value)) > 0.25;

    /// <summary>Whether the rounded values are those of a smooth signal, or of noise in the last digit.</summary>
    public static bool Wanders(List<Level> levels, long drifting, Recording recording)
    {
        if (drifting > DriftingShare * recording.Samples)
        {
            return true;
        }

        if (levels.Count < FewestStepsOfNoise)
        {
            return false;
        }

        // Codes leave one level and come back to it, or last. Noise goes a step or two, either way, from wherever it
        // is.
        double[] steps = [.. levels.Zip(levels.Skip(1), (before, level) => (double)level.Code - before.Code)];
        var quantum = steps.Min(Math.Abs);
        var isFine = 2 * steps.Count(step => Math.Abs(step) <= QuantaInAStepOfNoise * quantum) > steps.Length;
        var (commonest, visits) = levels.CountBy(level => level.Code).MaxBy(code => code.Value);
        var below = levels.Count(level => level.Code < commonest);
        var goesBothWays = 4 * Math.Min(below, levels.Count - visits - below) > levels.Count - visits;
        var hasNoRest = 4 * visits < levels.Count && 4 * steps.Count(step => step < 0) > steps.Length;
        var isQuick = levels.Count > StepsASecondOfNoise * recording.Samples / recording.Rate;
        var isNegative = commonest <= 0 && below > 0;
        return isFine && ((isQuick && (hasNoRest || goesBothWays)) || (goesBothWays && isNegative));
    }

    /// <summary>An event with the code 1 for each pulse, if the signal is made of pulses.</summary>
    public static List<Level> Pulses(Recording recording, int channel, List<string> choices)
    {
        var (low, high) = Range(recording, channel);
        var counts = new long[Bins];
        int BinOf(double value) => (int)Math.Clamp(Bins * (value - low) / (high - low), 0, Bins - 1);
        Triggers.Scan(recording, channel, (_, values) =>
        {
            foreach (var value in values)
            {
                counts[BinOf(value)] += double.IsFinite(value) ? 1 : 0;
            }

            return true;
        });

        const int Third = Bins / 3 + 1;
        var lower = counts[..Third].Sum();
        var upper = counts[^Third..].Sum();
        var between = counts.Sum() - lower - upper;
        var hasTwoLevels = between <= MostTimeBetweenLevels * counts.Sum() && between <= Math.Min(lower, upper);
        var most = Math.Min(Limits.Events, recording.Samples / FewestSamplesToAPulse);
        List<Level> pulses = [];
        var isOn = true;
        Triggers.Scan(recording, channel, (time, values) =>
        {
            for (var index = 0; index < values.Length; index++)
            {
                // From the level at which it rests, whether that is the lower or the upper one.
                var height = lower >= upper ? BinOf(values[index]) : Bins - 1 - BinOf(values[index]);
                if (!isOn && height >= Bins - Third && double.IsFinite(values[index]))
                {
                    pulses.Add(new Level(time + index / recording.Rate, 1, 1));
                    isOn = true;
                }

                isOn &= height >= Third;
            }

            return hasTwoLevels && pulses.Count <= most;
        });

        var arePulses = hasTwoLevels && pulses.Count > 0 && pulses.Count <= most;
        choices.Add(
            arePulses
                ? Invariant($"is an analogue signal. Each of its {pulses.Count} pulses is an event with the label 1.")
                : "holds neither codes nor clear pulses, so it gives no events."
        );
        return arePulses ? pulses : [];
    }

    private static (double Low, double High) Range(Recording recording, int channel)
    {
        var low = double.MaxValue;
        var high = double.MinValue;
        Triggers.Scan(recording, channel, (_, values) =>
        {
            foreach (var value in values)
            {
                low = double.IsFinite(value) ? Math.Min(low, value) : low;
                high = double.IsFinite(value) ? Math.Max(high, value) : high;
            }

            return true;
        });
        return (low, high);
    }
}
