namespace Polyad.Signals.Recordings;

/// <summary>A view that makes each of its segments separately, so that nothing leaks across a break.</summary>
internal abstract class SegmentedRecording(Recording source, Segment[] segments) : DerivedRecording(source)
{
    private readonly long[] starts = [.. segments.Select(segment => segment.Start)];

    public sealed override IReadOnlyList<Segment> Segments => segments;

    public sealed override long Samples => segments.Length == 0 ? 0 : segments[^1].Start + segments[^1].Length;

    public sealed override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var found = Array.BinarySearch(starts, start);
        var index = found >= 0 ? found : Math.Max(0, ~found - 1);
        for (var done = 0; done < count; index++)
        {
            var offset = start + done - segments[index].Start;
            var length = (int)Math.Min(count - done, segments[index].Length - offset);
            if (length > 0)
            {
                ReadSegment(channels.ToArray(), index, offset, length, destination[done..], count);
                done += length;
            }
        }
    }

    /// <summary>Segments of these lengths and times, one after another.</summary>
    protected static Segment[] Join(IEnumerable<(long Length, double Time)> pieces)
    {
        List<Segment> joined = [];
        long start = 0;
        foreach (var (length, time) in pieces)
        {
            joined.Add(new Segment(start, length, time));
            start += length;
        }

        return [.. joined];
    }

    /// <summary>
    /// Writes each channel's samples from an offset within one segment, <paramref name="stride"/> apart.
    /// </summary>
    protected abstract void ReadSegment(
        int[] channels,
        int segment,
        long offset,
        int count,
        Span<double> destination,
        int stride
    );
}
