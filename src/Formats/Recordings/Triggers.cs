using System.Globalization;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Recordings;

/// <summary>Turns a trigger channel into events: one wherever it steps to a code other than its resting one.</summary>
internal static class Triggers
{
    private const int Chunk = 1 << 16;
    private const int FewestSamplesInAStep = 4;
    private const int StepsAlwaysAllowed = 4;

    public static IEnumerable<RecordedEvent> Find(Recording recording)
    {
        int[] channels =
        [
            .. Enumerable
                .Range(0, recording.Channels.Count)
                .Where(index => recording.Channels[index].Kind == ChannelKind.Trigger),
        ];

        // Neuromag systems keep each line in a channel of its own, and their sum in one of these.
        int[] sums = [.. channels.Where(index => recording.Channels[index].Name is "STI 014" or "STI014" or "STI101")];
        return (sums.Length > 0 ? sums : channels).SelectMany(channel => Find(recording, channel)).Distinct();
    }

    private static List<RecordedEvent> Find(Recording recording, int channel)
    {
        var steps = new List<(double Time, double Code, long Length)>();
        var most = Math.Min(Limits.Events, recording.Samples / FewestSamplesInAStep + StepsAlwaysAllowed);
        var buffer = new double[Math.Min(Chunk, recording.Samples)];
        foreach (var segment in recording.Segments)
        {
            for (var done = 0L; done < segment.Length; done += Chunk)
            {
                var values = buffer.AsSpan(0, (int)Math.Min(Chunk, segment.Length - done));
                recording.Read([channel], segment.Start + done, values.Length, values);
                for (var i = 0; i < values.Length; )
                {
                    var code = Code(values[i]);
                    var first = i;
                    while (++i < values.Length && Code(values[i]) == code) { }

                    if (steps.Count > 0 && steps[^1].Code == code)
                    {
                        steps[^1] = steps[^1] with { Length = steps[^1].Length + i - first };
                    }
                    else
                    {
                        steps.Add((segment.Time + (done + first) / recording.Rate, code, i - first));
                    }
                }

                // What changes this often is a signal, whatever its name.
                if (steps.Count > most)
                {
                    return [];
                }
            }
        }

        // Unconnected lines can float high, so that the channel never rests at zero.
        var rest = steps.Exists(step => step.Code == 0)
            ? 0
            : steps.GroupBy(step => step.Code).MaxBy(group => group.Sum(step => step.Length))!.Key;
        return
        [
            .. steps
                .Skip(1)
                .Where(step => step.Code != rest)
                .Select(step => new RecordedEvent(step.Time, 0, step.Code.ToString(CultureInfo.InvariantCulture))),
        ];
    }

    private static double Code(double value) => double.IsFinite(value) ? Math.Round(value) : 0;
}
