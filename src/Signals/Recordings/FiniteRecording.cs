using System.Numerics.Tensors;
using Polyad.Numerics;

namespace Polyad.Signals.Recordings;

/// <summary>
/// Refuses a sample that is no number where it is read, before a filter or a reference spreads it. Within a span marked
/// bad it is put on the line between the samples beside the span instead, so that filters meet no step.
/// </summary>
internal sealed class FiniteRecording(Recording source, string path, (double From, double To)[] badSpans)
    : DerivedRecording(source)
{
    /// <summary>If set, it is told the channel of a sample that would be refused, and that sample becomes 0.</summary>
    public Action<int>? Tolerate { get; init; }

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        Source.Read(channels, start, count, destination);
        for (var row = 0; row < channels.Length && count > 0; row++)
        {
            var values = destination.Slice(row * count, count);
            if (TensorPrimitives.IsFiniteAll<double>(values))
            {
                continue;
            }

            for (var index = 0; index < count; index++)
            {
                if (!double.IsFinite(values[index]))
                {
                    Bridge(channels[row], start + index, values[index..]);
                }
            }
        }
    }

    /// <summary>Mends the values from this sample to the end of the bad stretch that holds it.</summary>
    private void Bridge(int channel, long sample, Span<double> values)
    {
        var (number, segment) = Segments.Index().Last(candidate => candidate.Item.Start <= sample);
        long IndexOf(double position) => segment.Start + (long)Math.Clamp(position, 0, segment.Length);

        // Spans that touch count as one stretch; this finds the last stretch that starts by the sample.
        var first = long.MinValue;
        var end = long.MinValue;
        foreach (var span in badSpans.Order())
        {
            var from = IndexOf(Math.Floor((span.From - segment.Time) * Rate));
            var to = IndexOf(Math.Ceiling((span.To - segment.Time) * Rate));
            if (from > end && from > sample)
            {
                break;
            }

            first = from > end ? from : first;
            end = Math.Max(end, to);
        }

        if (sample >= end && Tolerate is not null)
        {
            Tolerate(channel);
            values[0] = 0;
            return;
        }

        if (sample >= end)
        {
            throw NotFinite(channel, number, sample, values[0]);
        }

        var before = ValueAt(channel, segment, first - 1);
        var after = ValueAt(channel, segment, end);
        var left = before ?? after ?? 0;
        var right = after ?? before ?? 0;
        for (var index = 0; index < Math.Min(values.Length, end - sample); index++)
        {
            var fraction = (sample + index - first + 1.0) / (end - first + 1);
            values[index] = double.IsFinite(values[index]) ? values[index] : left + (right - left) * fraction;
        }
    }

    private InputException NotFinite(int channel, int segment, long sample, double value)
    {
        var offset = sample - Segments[segment].Start;
        var place = Trials is null
            ? FormattableString.Invariant($"sample {sample} ({Segments[segment].Time + offset / Rate:0.###} s)")
            : FormattableString.Invariant($"trial {segment}, sample {offset}");
        var what = double.IsNaN(value) ? "NaN" : "infinite";
        var marking = Trials is null ? "mark the span bad, " : "";
        return new InputException(
            $"{path}: channel {Channels[channel].Name} is {what} at {place}. "
                + $"Leave the channel out with input.exclude, {marking}or mend the file."
        );
    }

    private double? ValueAt(int channel, Segment segment, long sample)
    {
        Span<double> value = [double.NaN];
        if (sample >= segment.Start && sample < segment.Start + segment.Length)
        {
            Source.Read([channel], sample, 1, value);
        }

        return double.IsFinite(value[0]) ? value[0] : null;
    }
}
