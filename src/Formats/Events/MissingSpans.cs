using System.Numerics.Tensors;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Events;

/// <summary>From one time to another, on the recording's clock, a channel holds no numbers.</summary>
internal sealed record MissingSpan(string Channel, double From, double To);

/// <summary>Finds the NaN that FieldTrip and others leave in place of a rejected trial or an artefact.</summary>
internal static class MissingSpans
{
    private const int ValuesAtOnce = 1 << 18;

    /// <summary>A channel that is mostly missing has none: it is the channel that must go, and not the time.</summary>
    public static MissingSpan[] Find(Recording recording)
    {
        int[] channels = [.. Enumerable.Range(0, recording.Channels.Count)];
        List<(double From, double To)>[] spans = [.. channels.Select(_ => new List<(double, double)>())];
        var chunk = (int)Math.Min(recording.Samples, Math.Max(1, ValuesAtOnce / channels.Length));
        var buffer = new double[channels.Length * chunk];
        foreach (var segment in recording.Segments)
        {
            for (var done = 0L; done < segment.Length; done += chunk)
            {
                var count = (int)Math.Min(chunk, segment.Length - done);
                recording.Read(channels, segment.Start + done, count, buffer);
                foreach (var channel in channels)
                {
                    var time = segment.Time + done / recording.Rate;
                    Add(spans[channel], buffer.AsSpan(channel * count, count), time, recording.Rate);
                }
            }
        }

        var seconds = recording.Samples / recording.Rate;
        return
        [
            .. from channel in channels
            where 2 * spans[channel].Sum(span => span.To - span.From) <= seconds
            from span in spans[channel]
            select new MissingSpan(recording.Channels[channel].Name, span.From, span.To),
        ];
    }

    private static void Add(List<(double From, double To)> spans, ReadOnlySpan<double> values, double time, double rate)
    {
        if (!TensorPrimitives.IsNaNAny(values))
        {
            return;
        }

        for (var index = 0; index < values.Length; index++)
        {
            if (!double.IsNaN(values[index]))
            {
                continue;
            }

            var from = time + index / rate;
            if (spans.Count > 0 && from - spans[^1].To < 0.5 / rate)
            {
                spans[^1] = (spans[^1].From, from + 1 / rate);
            }
            else
            {
                spans.Add((from, from + 1 / rate));
            }
        }
    }
}
