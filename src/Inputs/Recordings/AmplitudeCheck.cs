using System.Numerics.Tensors;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Recordings;

/// <summary>Evenly spaced frames within one segment of a run.</summary>
/// <param name="Offset">The first frame's first sample, from the segment's start.</param>
internal sealed record FrameRange(int Run, int Segment, long Offset, int Count)
{
    public FrameRange Slice(int first, int count, int step) =>
        this with
        {
            Offset = Offset + (long)first * step,
            Count = count,
        };

    /// <summary>Cut so that reading a piece of all channels takes a few megabytes.</summary>
    public IEnumerable<FrameRange> Pieces(int channels, int length, int step)
    {
        var frames = (int)Math.Max(1, Math.Max((1 << 20) / channels, 2L * length) / step);
        for (var first = 0; first < Count; first += frames)
        {
            yield return Slice(first, Math.Min(frames, Count - first), step);
        }
    }

    /// <summary>
    /// The memory that reading one such piece takes, with the copies that a reference and padding make.
    /// </summary>
    public static long PieceBytes(int channels, int length) =>
        4 * sizeof(double) * ((1L << 20) + 3L * length * channels);
}

/// <summary>
/// Finds the frames in which a channel spans more than a threshold, and gives their numbers, counted through all
/// ranges.
/// </summary>
[Recorded("amplitude-check")]
internal sealed record AmplitudeCheck(SignalSource Source, FrameRange[] Frames, int Length, int Step, double Threshold)
    : SignalTask<int[]>(Source)
{
    public async Task<HashSet<int>> FlagAsync(ISignalRunner runner) => [.. (await runner.RunAsync([this]))[0]];

    public override string Stage() => "Checking amplitudes";

    public override long MemoryBytes() =>
        Source.WorkingBytes + FrameRange.PieceBytes(Source.Preprocessing.Chosen.Length, Length);

    public override int[] Run(Func<int, Recording> open, IStore store, Action<double> report)
    {
        var flagged = new List<int>();
        var done = 0;
        var total = Frames.Sum(range => range.Count);
        foreach (var run in Frames.GroupBy(range => range.Run))
        {
            using var signals = open(run.Key);
            int[] channels = [.. Enumerable.Range(0, signals.Channels.Count)];
            foreach (var piece in run.SelectMany(range => range.Pieces(channels.Length, Length, Step)))
            {
                var values = signals.ReadPadded(
                    channels,
                    signals.Segments[piece.Segment],
                    piece.Offset,
                    (piece.Count - 1) * Step + Length,
                    Edge.Mirror
                );
                flagged.AddRange(
                    Enumerable
                        .Range(0, piece.Count)
                        .Where(frame =>
                            channels.Any(channel => Swing(values.Row(channel).Slice(frame * Step, Length)) > Threshold)
                        )
                        .Select(frame => done + frame)
                );
                report((double)(done += piece.Count) / total);
            }
        }

        return [.. flagged];
    }

    private static double Swing(ReadOnlySpan<double> samples) =>
        TensorPrimitives.Max(samples) - TensorPrimitives.Min(samples);
}
