using System.Numerics.Tensors;
using Polyad.Formats.Arrays;
using Polyad.Inputs.Files;
using Polyad.Numerics;
using Polyad.Signals.Epochs;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>What one file adds to a tensor.</summary>
/// <param name="Picks">For each of the file's axes, the ascending indices that are read.</param>
/// <param name="Mask">An array of the file's shape that is not zero where an entry is missing.</param>
internal sealed record ArrayPart(ArraySlice Slice, int[][] Picks, string? Mask);

internal sealed record ArrayBlock(TensorRef Tensor, long Missing);

/// <summary>Reads one block of a finished tensor, a slab at a time, and checks its values.</summary>
/// <param name="Order">The block's axis i is the files' <c>Order[i]</c>.</param>
/// <param name="JoinAxis">The block's axis along which the parts follow each other.</param>
[Recorded("read-array-block")]
internal sealed record ReadArrayBlock(
    InputFile[] Files,
    ArrayPart[] Parts,
    int[] Order,
    int JoinAxis,
    Precision Precision
) : WorkerTask<ArrayBlock>
{
    private const int SlabEntries = 1 << 21;

    public bool Nonnegative { get; init; }

    /// <summary>Whether NaN marks a missing entry.</summary>
    public bool Masks { get; init; }

    /// <summary>Whether an error may offer masking as its remedy.</summary>
    public bool MayMask { get; init; }

    /// <summary>
    /// Of the last axis. Scores are taken against it before that axis is cut to <see cref="Window"/>.
    /// </summary>
    public FrameSpan? Baseline { get; init; }

    public FrameSpan? Window { get; init; }

    public override string Stage() => "Reading tensors";

    public override long MemoryBytes() =>
        Shape().EntryCount() * (Precision == Precision.Single ? sizeof(float) : sizeof(double))
        + 4 * sizeof(double) * Math.Max(SlabEntries, Parts.Max(Across));

    public override ArrayBlock Run(WorkContext context)
    {
        var files = context.Open(Files);
        var shape = Shape();
        var builder = TensorBuilder.Of(shape, Precision);
        var joined = 0;
        var missing = 0L;
        var done = 0L;
        foreach (var part in Parts)
        {
            using var array = ArrayFile.Open(files, part.Slice.Path, part.Slice.Variable);
            using var mask = part.Mask is null ? null : ArrayFile.Open(files, part.Mask);
            var first = 0;
            foreach (var slab in part.Picks[Order[0]].Chunk((int)Math.Max(1, SlabEntries / Across(part))))
            {
                int[][] picks = [.. part.Picks.Select((indices, axis) => axis == Order[0] ? slab : indices)];
                var values = ArraySlice.Read(array, picks, Order);
                missing += Check(values, mask is null ? null : ArraySlice.Read(mask, picks, Order), part.Slice, picks);
                var kept = Windowed(values, picks[Order[^1]].Length);
                var inner = shape.StrideOf(JoinAxis);
                var columns = JoinAxis == 0 ? kept.Length : SizeOf(part, JoinAxis) * inner;
                builder.Write(kept, columns, first * shape.StrideOf(0) + joined * inner, shape[JoinAxis] * inner);
                first += slab.Length;
                done += kept.Length;
                context.Report((double)done / shape.EntryCount());
            }

            joined += SizeOf(part, JoinAxis);
        }

        return new ArrayBlock(context.Store.PutTensor(builder.Finish()), missing);
    }

    private long Across(ArrayPart part) => Order[1..].Select(axis => part.Slice.FileShape[axis]).EntryCount();

    private int SizeOf(ArrayPart part, int axis) =>
        axis == Order.Length - 1 && Window is not null ? Window.Count : part.Picks[Order[axis]].Length;

    private int[] Shape() =>
        [
            .. Order.Select(
                (_, axis) => axis == JoinAxis ? Parts.Sum(part => SizeOf(part, axis)) : SizeOf(Parts[0], axis)
            ),
        ];

    private Span<double> Windowed(double[] values, int length)
    {
        if (Window is null)
        {
            return values;
        }

        for (var line = 0; line < values.Length / length; line++)
        {
            Baseline?.Standardize(values.AsSpan(line * length, length));
            values.AsSpan(line * length + Window.First, Window.Count).CopyTo(values.AsSpan(line * Window.Count));
        }

        return values.AsSpan(0, values.Length / length * Window.Count);
    }

    /// <summary>Applies the mask, refuses what the analysis cannot take, and counts the missing entries.</summary>
    private int Check(double[] values, double[]? mask, ArraySlice slice, int[][] picks)
    {
        if (
            mask is null
            && TensorPrimitives.IsFiniteAll<double>(values)
            && !(Nonnegative && TensorPrimitives.Min<double>(values) < 0)
        )
        {
            return 0;
        }

        var missing = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i] = mask is null || mask[i] == 0 ? values[i] : double.NaN;
            missing += double.IsNaN(value) ? 1 : 0;
            var isUnusable = double.IsInfinity(value) || (Nonnegative && value < 0);
            if (isUnusable || (double.IsNaN(value) && !Masks))
            {
                throw Refuse(value, i, slice, picks);
            }
        }

        return missing;
    }

    private InputException Refuse(double value, int flat, ArraySlice slice, int[][] picks)
    {
        int[] index = [.. picks.Select(indices => indices[0])];
        foreach (var axis in Enumerable.Reverse(Order))
        {
            index[axis] = picks[axis][flat % picks[axis].Length];
            flat /= picks[axis].Length;
        }

        var (what, remedy) = value switch
        {
            double.NaN => (
                "NaN",
                MayMask
                    ? "To fit around missing entries, set input.missing = \"mask\"."
                    : "This analysis needs every entry."
            ),
            double.PositiveInfinity or double.NegativeInfinity => ("infinite", "Mend the array."),
            _ => (
                FormattableString.Invariant($"negative ({value:G4})"),
                "A nonnegative fit needs power or magnitude, not logarithms or z-scores."
            ),
        };
        var place = $"[{string.Join(", ", index)}] ({string.Join(", ", slice.FileAxes)}, counted from 0)";
        return Refusal.Of($"{slice.Path}: the entry at {place} is {what}", remedy);
    }
}
