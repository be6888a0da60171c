using System.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tucker;

/// <summary>A tensor times a matrix along one axis. The result keeps the tensor's precision and scale.</summary>
internal static class ModeProduct
{
    private const int EntriesWorthSharing = 1 << 16;

    /// <summary>X ×ₙ Uᵀ for a factor U of length x rank: the axis's length becomes the rank.</summary>
    public static DenseTensor Project(DenseTensor tensor, int axis, Matrix factor)
    {
        int[] shape = [.. tensor.Shape];
        shape[axis] = factor.Columns;
        return tensor.Precision == Precision.Single
            ? new DenseTensor(shape, Project<float>(tensor, axis, factor), tensor.Scale)
            : new DenseTensor(shape, Project<double>(tensor, axis, factor), tensor.Scale);
    }

    /// <summary>Projects every axis whose factor is not null, those that shrink the tensor most first.</summary>
    public static DenseTensor Project(DenseTensor tensor, IReadOnlyList<Matrix?> factors) =>
        Enumerable
            .Range(0, factors.Count)
            .Where(axis => factors[axis] is not null)
            .OrderBy(axis => (double)factors[axis]!.Columns / factors[axis]!.Rows)
            .Aggregate(tensor, (projected, axis) => Project(projected, axis, factors[axis]!));

    /// <summary>A float64 copy with a row for each index of the axis, in multiples of the unit.</summary>
    public static Matrix Unfold(DenseTensor tensor, int axis, double unit = 1)
    {
        var ordered =
            axis == 0
                ? tensor
                : tensor.Permute([axis, .. Enumerable.Range(0, tensor.Shape.Count).Where(other => other != axis)]);
        var values = ordered.ToArray();
        Vectors.Scale(values, 1 / unit, values);
        return new Matrix(tensor.Shape[axis], tensor.Length / tensor.Shape[axis], values);
    }

    private static T[] Project<T>(DenseTensor tensor, int axis, Matrix factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var length = factor.Rows;
        var rank = factor.Columns;
        var after = tensor.Shape.StrideOf(axis);
        ArgumentOutOfRangeException.ThrowIfNotEqual(length, tensor.Shape[axis]);
        var before = tensor.Length / length / after;
        var source = tensor.Stored<T>();
        var thin = factor.Transpose().Narrowed<T>();
        var result = GC.AllocateUninitializedArray<T>(checked(before * rank * after));
        if (after == 1)
        {
            Product.Multiply(
                new Strided<T>(source, before, length),
                thin.Transposed,
                new Strided<T>(result, before, rank)
            );
            return result;
        }

        Parallelism.ForRanges(before, EntriesWorthSharing / (length * after) + 1, (first, last) =>
        {
            for (var slab = first; slab < last; slab++)
            {
                Product.Multiply(
                    thin,
                    new Strided<T>(source[(slab * length * after)..], length, after),
                    new Strided<T>(result.AsMemory(slab * rank * after), rank, after)
                );
            }
        });
        return result;
    }
}
