using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// One row plus a weighted sum of rows: the step of a Gauss-Seidel pass. Each such step needs the one before, so they
/// cannot share a product's tile, and are too short to pay for its blocking. An entry is one chain of multiply-adds, in
/// row order.
/// </summary>
internal static unsafe class RowCombination
{
    /// <summary>Eight of the widest vectors, which are enough chains to hide a multiply-add's latency.</summary>
    public const int Width = 64;

    /// <summary>
    /// target = max(floor, first + Σs weights[s] · row s). The target may be one of the rows. Its length is a
    /// multiple of the width, and the others are at least as long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(in Terms terms, double floor, Span<double> target, int vectorBits)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length % Width, 0);
        switch (vectorBits)
        {
            case 512:
                Combine<Vector512<double>, Simd512<double>>(terms, floor, target);
                break;
            case 256:
                Combine<Vector256<double>, Simd256<double>>(terms, floor, target);
                break;
            default:
                Combine<Vector128<double>, Simd128<double>>(terms, floor, target);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<TVector, TSimd>(in Terms terms, double floor, Span<double> target)
        where TVector : struct
        where TSimd : struct, ISimd<TVector, double>
    {
        var half = 4 * TSimd.Lanes;
        var weights = terms.Weights;
        nint rowStride = terms.RowStride;
        fixed (
            double* first = terms.First[..target.Length],
                rows = terms.Rows[..((weights.Length - 1) * terms.RowStride + target.Length)],
                result = target
        )
        {
            for (var start = 0; start < target.Length; start += 2 * half)
            {
                Strip<double, TVector, TSimd, Four> low = default;
                Strip<double, TVector, TSimd, Four> high = default;
                Strip<double, TVector, TSimd, Four> entries = default;
                low.Load(first + start);
                high.Load(first + start + half);
                var row = rows + start;
                foreach (var weight in weights)
                {
                    var factor = TSimd.Broadcast(weight);
                    entries.Load(row);
                    low.Add(factor, entries);
                    entries.Load(row + half);
                    high.Add(factor, entries);
                    row += rowStride;
                }

                low.RaiseTo(TSimd.Broadcast(floor));
                high.RaiseTo(TSimd.Broadcast(floor));
                low.Store(result + start);
                high.Store(result + start + half);
            }
        }
    }

    public readonly ref struct Terms(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> rows,
        int rowStride
    )
    {
        public ReadOnlySpan<double> First { get; } = first;

        public ReadOnlySpan<double> Weights { get; } = weights;

        public ReadOnlySpan<double> Rows { get; } = rows;

        public int RowStride => rowStride;
    }
}
