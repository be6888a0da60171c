using Polyad.Formats.Arrays;
using Polyad.Inputs.Files;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Connectivity;

/// <param name="Tensor">Time x edge.</param>
internal sealed record ReadBlock(TensorRef Tensor, bool WasSymmetric);

/// <summary>
/// Reads finished arrays straight into time x edge, so that a square tensor is never stored. An edge is the mean of its
/// two directions, and the diagonal is dropped. Neighbours along a subject axis are read together, as one pass over the
/// file may be needed for any of them.
/// </summary>
/// <param name="Runs">Of the first subject, following each other in time.</param>
/// <param name="Channels">The indices of those that are kept.</param>
[Recorded("read-networks")]
internal sealed record ReadNetworks(
    InputFile[] Files,
    ArraySlice[] Runs,
    int Subjects,
    int[] Channels,
    Precision Precision
) : WorkerTask<ReadBlock[]>
{
    private const int EntriesAtOnce = 1 << 24;
    private const int EdgesAtOnce = 8;
    private const double Rounding = 1e-5;

    public static int SubjectsAtOnce(ArraySlice slice) => (int)Math.Max(1, EntriesAtOnce / Entries(slice));

    /// <summary>Pooled arrays may be twice as long as asked for.</summary>
    public static long Bytes(ArraySlice[] runs, int subjects) => 5L * sizeof(double) * subjects * runs.Sum(Entries);

    public override string Stage() => "Reading tensors";

    public override long MemoryBytes() => Bytes(Runs, Subjects);

    public override ReadBlock[] Run(WorkContext context)
    {
        var times = Runs.Sum(run => run.Size("time"));
        var edges = Edges.Count(Channels.Length);
        using var folded = new Rented<double>(Subjects, times * edges);
        var asymmetry = new double[Subjects];
        var done = 0;
        foreach (var run in Runs)
        {
            using var array = ArrayFile.Open(context.Open(Files), run.Path, run.Variable);
            int[] start = [.. run.FileShape.Select((_, axis) => axis == run.SplitAxis ? run.SplitIndex : 0)];
            int[] count = [.. run.FileShape.Select((size, axis) => axis == run.SplitAxis ? Subjects : size)];
            using var box = new Rented<double>(Subjects, (int)Entries(run));
            array.Read(start[..array.Shape.Length], count[..array.Shape.Length], box.Values.Span);
            Fold(run, box.Values.Span, count, folded.Values.Span[(done * edges)..], times * edges, asymmetry);
            done += run.Size("time");
        }

        return
        [
            .. asymmetry.Select(
                (squares, subject) =>
                {
                    var tensor = context.Store.PutTensor(
                        DenseTensor.FromValues(folded.Row(subject), [times, edges], Precision)
                    );
                    return new ReadBlock(tensor, Math.Sqrt(squares) <= Rounding * tensor.Norm());
                }
            ),
        ];
    }

    private static long Entries(ArraySlice slice) =>
        slice.FileShape.Where((_, axis) => axis != slice.SplitAxis).EntryCount();

    /// <summary>
    /// A few edges at a time, so that both what is read and what is written stay in the cache whatever the order of the
    /// axes.
    /// </summary>
    private void Fold(
        ArraySlice run,
        ReadOnlySpan<double> box,
        int[] count,
        Span<double> folded,
        int subjectLength,
        double[] asymmetry
    )
    {
        int Stride(int axis) => axis < 0 ? 0 : count.StrideOf(axis);
        var row = Stride(Array.IndexOf(run.FileAxes, "channel"));
        var column = Stride(Array.LastIndexOf(run.FileAxes, "channel"));
        var listed = Stride(Array.IndexOf(run.FileAxes, "edge"));
        var timeStride = Stride(Array.IndexOf(run.FileAxes, "time"));
        var subjectStride = Stride(run.SplitAxis);
        (int Above, int Below)[] places =
        [
            .. Edges
                .Pairs(Channels.Length)
                .Select(
                    (pair, edge) =>
                        (
                            Channels[pair.A] * row + Channels[pair.B] * column + edge * listed,
                            Channels[pair.B] * row + Channels[pair.A] * column + edge * listed
                        )
                ),
        ];
        var times = run.Size("time");
        for (var first = 0; first < places.Length; first += EdgesAtOnce)
        {
            var tile = places.AsSpan(first, Math.Min(EdgesAtOnce, places.Length - first));
            for (var subject = 0; subject < Subjects; subject++)
            {
                asymmetry[subject] += FoldTile(
                    box[(subject * subjectStride)..],
                    timeStride,
                    tile,
                    folded[(subject * subjectLength + first)..],
                    places.Length,
                    times
                );
                if (!double.IsFinite(asymmetry[subject]))
                {
                    throw Refusal.Of(
                        $"{run.Path} has NaN or infinite values, in one of the edges {first} to {first + tile.Length - 1}",
                        "This analysis needs every entry."
                    );
                }
            }
        }
    }

    /// <summary>
    /// Returns the squared differences between the two directions, which are not finite if any value is not.
    /// </summary>
    private static double FoldTile(
        ReadOnlySpan<double> source,
        int timeStride,
        ReadOnlySpan<(int Above, int Below)> tile,
        Span<double> target,
        int edges,
        int times
    )
    {
        var squares = 0.0;
        for (var time = 0; time < times; time++)
        {
            var network = source[(time * timeStride)..];
            var row = target.Slice(time * edges, tile.Length);
            for (var edge = 0; edge < tile.Length; edge++)
            {
                var above = network[tile[edge].Above];
                var below = network[tile[edge].Below];
                row[edge] = (above + below) / 2;
                squares += (above - below) * (above - below);
            }
        }

        return squares;
    }
}
