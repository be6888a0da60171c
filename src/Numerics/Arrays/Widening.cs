using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics;

/// <summary>Moves small matrices between float64 and the precision of a tensor that they are multiplied with.</summary>
internal static class Widening
{
    /// <summary>A float64 copy of a matrix whose rows are contiguous.</summary>
    public static Matrix Widened<T>(this Strided<T> source)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var result = new Matrix(
            source.Rows,
            source.Columns,
            GC.AllocateUninitializedArray<double>(source.Rows * source.Columns)
        );
        for (var row = 0; row < source.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<T, double>(source.Row(row), result.Row(row));
        }

        return result;
    }

    public static Strided<T> Narrowed<T>(this Matrix source)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var values = new T[source.Values.Length];
        TensorPrimitives.ConvertTruncating<double, T>(source.Values, values);
        return new Strided<T>(values, source.Rows, source.Columns);
    }

    /// <summary>left · right, multiplied in their own precision.</summary>
    public static Matrix Times<T>(this Strided<T> left, Strided<T> right)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var result = new Strided<T>(new T[left.Rows * right.Columns], left.Rows, right.Columns);
        Product.Multiply(left, right, result);
        return result.Widened();
    }
}
