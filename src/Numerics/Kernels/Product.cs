using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// The matrix product behind every contraction, Gram matrix and band-limited transform.
/// An entry of the result depends only on its own row of the left operand and column of the right one: not on the
/// threads, the other rows and columns, or where the memory lies.
/// </summary>
internal static unsafe class Product
{
    public const int TileRows = 6;

    private const double FlopsWorthSharing = 2e6;
    private const int ColumnGrain = 64;

    public static int NativeBits { get; } = WidestVectorBits();

    /// <summary>
    /// result = left · right, or result += left · right. The result's rows must be contiguous. So must either the right
    /// operand's rows, and then it should be the large one; or its columns and the left operand's rows. The large one
    /// is read once.
    /// </summary>
    public static void Multiply<T>(Strided<T> left, Strided<T> right, Strided<T> result, bool accumulate = false)
        where T : unmanaged, IFloatingPointIeee754<T> => Multiply(left, right, result, accumulate, NativeBits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<T>(
        Strided<T> left,
        Strided<T> right,
        Strided<T> result,
        bool accumulate,
        int vectorBits
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The dot form serves operands that are both contiguous along the depth, and the broadcast form the rest.
        var dot = right.RowStride == 1 && left.ColumnStride == 1 && (right.ColumnStride != 1 || right.Columns == 1);
        if (
            left.Columns != right.Rows
            || left.Rows != result.Rows
            || right.Columns != result.Columns
            || !left.IsInBounds
            || !right.IsInBounds
            || !result.IsInBounds
            || result.ColumnStride != 1
            || !(dot || right.ColumnStride == 1)
        )
        {
            throw Mismatch(left, right, result);
        }

        if (result.Rows == 0 || result.Columns == 0 || left.Columns == 0)
        {
            for (var row = 0; row < result.Rows && result.Columns > 0 && !accumulate; row++)
            {
                result.Row(row).Clear();
            }

            return;
        }

        WorkMeter.AddFlops(2L * result.Rows * result.Columns * left.Columns);

        // Thin products are bound by memory, so they count as if they had a tile's rows.
        var flops = 2.0 * Math.Max(result.Rows, TileRows) * result.Columns * left.Columns;
        if (flops < FlopsWorthSharing)
        {
            Run(left, right, result, accumulate, dot, vectorBits);
        }
        else
        {
            Share(left, right, result, accumulate, dot, vectorBits, flops);
        }
    }

    private static int WidestVectorBits()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return 512;
        }

        return Vector256.IsHardwareAccelerated ? 256 : 128;
    }

    private static ArgumentException Mismatch<T>(Strided<T> left, Strided<T> right, Strided<T> result) =>
        new($"Cannot multiply {left} by {right} into {result}.");

    private static void Share<T>(
        Strided<T> left,
        Strided<T> right,
        Strided<T> result,
        bool accumulate,
        bool dot,
        int vectorBits,
        double flops
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Threads share the longer side of the result, in whole tiles.
        var byColumns = result.Columns >= result.Rows;
        var grain = byColumns && !dot ? ColumnGrain : TileRows;
        var length = byColumns ? result.Columns : result.Rows;
        var grains = (length + grain - 1) / grain;
        Parallelism.ForRanges(grains, (int)(grains * FlopsWorthSharing / flops) + 1, (first, last) =>
        {
            var start = first * grain;
            var count = Math.Min(last * grain, length) - first * grain;
            if (byColumns)
            {
                Run(
                    left,
                    right.SliceColumns(start, count),
                    result.SliceColumns(start, count),
                    accumulate,
                    dot,
                    vectorBits
                );
            }
            else
            {
                Run(left.SliceRows(start, count), right, result.SliceRows(start, count), accumulate, dot, vectorBits);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<T>(
        Strided<T> left,
        Strided<T> right,
        Strided<T> result,
        bool accumulate,
        bool dot,
        int vectorBits
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (
            T* leftValues = left.Values.Span,
                rightValues = right.Values.Span,
                resultValues = result.Values.Span
        )
        {
            ProductPart<T> part = new()
            {
                Left = leftValues,
                Right = rightValues,
                Result = resultValues,
                Rows = result.Rows,
                Columns = result.Columns,
                Depth = left.Columns,
                LeftRowStride = left.RowStride,
                LeftDepthStride = left.ColumnStride,
                RightDepthStride = right.RowStride,
                RightColumnStride = right.ColumnStride,
                ResultRowStride = result.RowStride,
                Accumulate = accumulate,
            };
            switch (vectorBits)
            {
                case 512:
                    Run<T, Vector512<T>, Simd512<T>>(part, dot);
                    break;
                case 256:
                    Run<T, Vector256<T>, Simd256<T>>(part, dot);
                    break;
                default:
                    Run<T, Vector128<T>, Simd128<T>>(part, dot);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run<T, TVector, TSimd>(in ProductPart<T> part, bool dot)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TVector : struct
        where TSimd : struct, ISimd<TVector, T>
    {
        if (dot)
        {
            DotBlocking<T, TVector, TSimd>.Multiply(part);
        }
        else
        {
            BroadcastBlocking<T, TVector, TSimd>.Multiply(part);
        }
    }
}
