using System.Globalization;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Events;

/// <summary>
/// A code that a trigger channel holds, from a time on the recording's clock and for so many samples.
/// </summary>
internal readonly record struct Level(double Time, long Code, long Length);

/// <summary>
/// Turns trigger channels into the events that the experimenter meant, and says where that took a choice.
/// </summary>
internal static class Triggers
{
    private const int Chunk = 1 << 16;
    private const int FewestSamplesInAStep = 4;
    private const int StepsAlwaysAllowed = 4;

    /// <summary>
    /// The lines of a parallel port's data byte. Those above it are often unconnected, and float high.
    /// </summary>
    private const long LowByte = 0xFF;

    /// <param name="mask">The bits that count. With one, no guess is made about what the lines are for.</param>
    public static RecordedEvent[] Find(Recording recording, long? mask = null, List<string>? warnings = null)
    {
        int[] channels =
        [
            .. Enumerable
                .Range(0, recording.Channels.Count)
                .Where(index => recording.Channels[index].Kind == ChannelKind.Trigger),
        ];

        // Neuromag systems keep each line in a channel of its own, and their sum in one of these.
        int[] sums = [.. channels.Where(index => recording.Channels[index].Name is "STI 014" or "STI014" or "STI101")];
        List<RecordedEvent> events = [];
        foreach (var channel in sums.Length > 0 ? sums : channels)
        {
            List<string> choices = [];
            events.AddRange(Onsets(recording, channel, mask, choices).Select(ToEvent));
            warnings?.AddRange(
                choices.Select(choice => $"the trigger channel {recording.Channels[channel].Name} {choice}")
            );
        }

        return [.. events.Distinct()];

        static RecordedEvent ToEvent(Level level) =>
            new(level.Time, 0, level.Code.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// Shows a channel's samples piece by piece, with the first one's time, for as long as the visitor asks.
    /// </summary>
    public static void Scan(Recording recording, int channel, Func<double, ReadOnlySpan<double>, bool> visit)
    {
        var buffer = new double[Math.Min(Chunk, recording.Samples)];
        foreach (var segment in recording.Segments)
        {
            for (var done = 0L; done < segment.Length; done += Chunk)
            {
                var values = buffer.AsSpan(0, (int)Math.Min(Chunk, segment.Length - done));
                recording.Read([channel], segment.Start + done, values.Length, values);
                if (!visit(segment.Time + done / recording.Rate, values))
                {
                    return;
                }
            }
        }
    }

    private static List<Level> Onsets(Recording recording, int channel, long? mask, List<string> choices)
    {
        if (ReadLevels(recording, channel, mask) is not { } levels)
        {
            return AnalogueTrigger.Pulses(recording, channel, choices);
        }

        var rest = RestOf(levels);
        levels = Glitches.Remove(levels, rest, choices);
        if (mask is null && rest is { } floating && FloatingLines(levels, floating) is > 0 and var lines)
        {
            choices.Add(
                Invariant($"has lines that are always high, and their {lines} was taken off each code. ")
                    + Invariant($"To keep it, set input.trigger_mask = {ushort.MaxValue | lines}.")
            );
            levels = Glitches.Joined(levels.Select(level => level with { Code = level.Code & ~lines }));
            rest = floating & ~lines;
        }

        if (rest is not (null or 0) && levels.Count > 1)
        {
            choices.Add(Invariant($"rests at {rest}, so that code makes no event."));
        }

        if (mask is null && rest == 0 && HeldCodes.Untangle(levels, choices) is { } untangled)
        {
            return untangled;
        }

        // Lines read 0 before a port is opened and after it is closed, so 0 is a code only where there is no other.
        var hasCodes = levels.Exists(level => level.Code != rest && level.Code != 0);
        return [.. levels.Skip(1).Where(level => level.Code != rest && (level.Code != 0 || !hasCodes))];
    }

    /// <summary>Null for an analogue signal.</summary>
    private static List<Level>? ReadLevels(Recording recording, int channel, long? mask)
    {
        List<Level> levels = [];
        var most = Math.Min(Limits.Events, recording.Samples / FewestSamplesInAStep + StepsAlwaysAllowed);
        var drifting = 0L;
        Scan(recording, channel, (time, values) =>
        {
            for (var index = 0; index < values.Length; )
            {
                var code = Code(values[index]);
                var first = index;
                while (++index < values.Length && Code(values[index]) == code)
                {
                    drifting += AnalogueTrigger.Drifts(values[index - 1], values[index]) ? 1 : 0;
                }

                Glitches.Append(levels, new Level(time + first / recording.Rate, code, index - first));
            }

            return levels.Count <= most;
        });

        var isAnalogue = levels.Count > most || (mask is null && AnalogueTrigger.Wanders(levels, drifting, recording));
        return isAnalogue ? null : levels;

        long Code(double value) => double.IsFinite(value) ? (long)Math.Round(value) & (mask ?? -1) : 0;
    }

    /// <summary>
    /// The level between events: usually 0, but another if the channel is mostly there and keeps coming back. Null
    /// where codes follow each other with none between them.
    /// </summary>
    private static long? RestOf(List<Level> levels)
    {
        const double ShareOfARest = 2 / 3.0;
        const double ShareOfAPlainRest = 0.9;
        const double VisitsOfASeparator = 0.45;

        var byCode = levels.ToLookup(level => level.Code);
        var longest = byCode.MaxBy(visits => visits.Sum(level => level.Length))!;
        var share = (double)longest.Sum(level => level.Length) / levels.Sum(level => level.Length);
        var separates = byCode.Count > 2 && longest.Count() >= VisitsOfASeparator * levels.Count;
        if (!byCode.Contains(0))
        {
            // A column of conditions, in which one merely lasts longer than the others, has no rest.
            var floatsHigh = longest.Key >= LowByte && share >= ShareOfARest;
            var leadsBetween = separates && (share >= ShareOfARest || levels[0].Code == longest.Key);
            return share >= ShareOfAPlainRest || floatsHigh || leadsBetween ? longest.Key : null;
        }

        var isInverted = byCode.Count == 2 && levels[0].Code == longest.Key && share >= ShareOfAPlainRest;
        var outnumbersZero = longest.Count() > byCode[0].Count();
        var liesBetween = byCode.Count > 2 && 3 * longest.Count() >= levels.Count && share >= 0.5;
        return outnumbersZero && (isInverted || liesBetween) ? longest.Key : 0;
    }

    private static long FloatingLines(List<Level> levels, long rest) =>
        levels.Count < 2 || levels.Exists(level => level.Code < 0)
            ? 0
            : levels.Where(level => level.Code != 0).Aggregate(rest & ~LowByte, (lines, level) => lines & level.Code);
}
