using Polyad.Numerics;

namespace Polyad.Signals.Recordings;

/// <summary>How a segment is continued past its ends. Beyond a whole reflection, the last value is held.</summary>
internal enum Edge
{
    /// <summary>x[-i] = x[i]: no step in the level, whatever the noise on the last sample.</summary>
    Mirror,

    /// <summary>x[-i] = 2 x[0] - x[i]: keeps the slope, so that a filter does not bend a drift.</summary>
    Odd,
}

internal static class Padding
{
    /// <summary>
    /// Channel x time from an offset within a segment. The stretch must overlap the segment, and may run past either
    /// end.
    /// </summary>
    public static Matrix ReadPadded(
        this Recording recording,
        ReadOnlySpan<int> channels,
        Segment segment,
        long offset,
        int count,
        Edge edge
    )
    {
        var padded = new Matrix(
            channels.Length,
            count,
            GC.AllocateUninitializedArray<double>(checked(channels.Length * count))
        );
        recording.ReadPadded(channels, segment, offset, count, edge, padded.Values);
        return padded;
    }

    /// <summary>The same into the caller's memory.</summary>
    public static void ReadPadded(
        this Recording recording,
        ReadOnlySpan<int> channels,
        Segment segment,
        long offset,
        int count,
        Edge edge,
        Span<double> destination
    )
    {
        var last = segment.Length - 1;
        var end = offset + count - 1;
        if (offset >= 0 && end <= last)
        {
            recording.Read(channels, segment.Start + offset, count, destination);
            return;
        }

        // What is read covers the part within the segment, and the samples that the reflections repeat.
        var from = Math.Max(0, Math.Min(offset, 2 * last - end));
        var length = (int)(Math.Min(last, Math.Max(end, -offset)) - from + 1);
        using var inside = new Rented<double>(channels.Length, length);
        recording.Read(channels, segment.Start + from, length, inside.Values.Span);
        var before = (int)Math.Max(0, -offset);
        var until = (int)Math.Min(count, segment.Length - offset);
        for (var channel = 0; channel < channels.Length; channel++)
        {
            Span<double> known = inside.Row(channel);
            Span<double> row = destination.Slice(channel * count, count);
            known.Slice((int)(offset + before - from), until - before).CopyTo(row[before..]);
            for (var i = 0; i < before; i++)
            {
                var image = known[(int)Math.Min(last, -offset - i)];
                row[i] = edge == Edge.Odd ? 2 * known[0] - image : image;
            }

            for (var i = until; i < count; i++)
            {
                var image = known[(int)(Math.Max(0, 2 * last - offset - i) - from)];
                row[i] = edge == Edge.Odd ? 2 * known[^1] - image : image;
            }
        }
    }
}
