namespace Polyad.Signals.Recordings;

/// <summary>The samples from one time up to another on the recording's clock. Events keep their times.</summary>
internal sealed class CroppedRecording : SegmentedRecording
{
    private readonly long[] sourceStarts;

    public CroppedRecording(Recording source, double from, double to)
        : this(source, [.. Kept(source, from, to)]) { }

    private CroppedRecording(Recording source, Segment[] kept)
        : base(source, Join(kept.Select(piece => (piece.Length, piece.Time)))) =>
        sourceStarts = [.. kept.Select(piece => piece.Start)];

    protected override void ReadSegment(
        int[] channels,
        int segment,
        long offset,
        int count,
        Span<double> destination,
        int stride
    )
    {
        var values = count == stride ? destination : new double[channels.Length * count];
        Source.Read(channels, sourceStarts[segment] + offset, count, values);
        for (var row = 0; row < channels.Length && count != stride; row++)
        {
            values.Slice(row * count, count).CopyTo(destination[(row * stride)..]);
        }
    }

    private static IEnumerable<Segment> Kept(Recording source, double earliest, double latest) =>
        from segment in source.Segments
        let first = IndexAt(segment, source.Rate, earliest)
        let end = IndexAt(segment, source.Rate, latest)
        where end > first
        select new Segment(segment.Start + first, end - first, segment.Time + first / source.Rate);

    private static long IndexAt(Segment segment, double rate, double time) =>
        (long)Math.Clamp(Math.Ceiling((time - segment.Time) * rate - 1e-6), 0, segment.Length);
}
