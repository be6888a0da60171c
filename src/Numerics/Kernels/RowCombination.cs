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
    /// target += Σs weights[s] · row s. The target may be one of the rows; its length is a multiple of the width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> rows,
        int rowStride,
        Span<double> target,
        int vectorBits
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length % Width, 0);
        fixed (
            double* from = rows[..((weights.Length - 1) * rowStride + target.Length)],
                to = target
        )
        {
            switch (vectorBits)
            {
                case 512:
                    Add<Vector512<double>, Simd512<double>>(weights, from, rowStride, to, target.Length);
                    break;
                case 256:
                    Add<Vector256<double>, Simd256<double>>(weights, from, rowStride, to, target.Length);
                    break;
                default:
                    Add<Vector128<double>, Simd128<double>>(weights, from, rowStride, to, target.Length);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TVector, TSimd>(
        ReadOnlySpan<double> weights,
        double* rows,
        nint rowStride,
        double* target,
        int length
    )
        where TVector : struct
        where TSimd : struct, ISimd<TVector, double>
    {
        var half = 4 * TSimd.Lanes;
        for (var first = 0; first < length; first += 2 * half)
        {
            Strip<double, TVector, TSimd, Four> low = default;
            Strip<double, TVector, TSimd, Four> high = default;
            Strip<double, TVector, TSimd, Four> entries = default;
            low.Load(target + first);
            high.Load(target + first + half);
            var row = rows + first;
            foreach (var weight in weights)
            {
                var factor = TSimd.Broadcast(weight);
                entries.Load(row);
                low.Add(factor, entries);
                entries.Load(row + half);
                high.Add(factor, entries);
                row += rowStride;
            }

            low.Store(target + first);
            high.Store(target + first + half);
        }
    }
}
