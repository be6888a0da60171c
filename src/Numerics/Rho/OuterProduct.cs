using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>Small float64 arrays, last index fastest, and the vectors that run along their axes.</summary>
internal static class OuterProduct
{
    /// <summary>The flattened outer product. Of a single vector it is that vector itself, not a copy.</summary>
    public static double[] Of(params ReadOnlySpan<double[]> vectors)
    {
        if (vectors.Length == 1)
        {
            return vectors[0];
        }

        var outer = vectors[0];
        var inner = Of(vectors[1..]);
        var product = GC.AllocateUninitializedArray<double>(outer.Length * inner.Length);
        for (var i = 0; i < outer.Length; i++)
        {
            TensorPrimitives.Multiply(inner, outer[i], product.AsSpan(i * inner.Length, inner.Length));
        }

        return product;
    }

    /// <summary>Contracts the array with the vector of every axis but one.</summary>
    public static double[] Contract(double[] array, ReadOnlySpan<double[]> vectors, int axis)
    {
        if (axis > 0)
        {
            var before = Of(vectors[..axis]);
            array = new Matrix(1, before.Length, before)
                .Times(new Matrix(before.Length, array.Length / before.Length, array))
                .Values;
        }

        if (axis + 1 < vectors.Length)
        {
            var after = Of(vectors[(axis + 1)..]);
            array = new Matrix(1, after.Length, after)
                .TimesTranspose(new Matrix(array.Length / after.Length, after.Length, array))
                .Values;
        }

        return array;
    }

    /// <summary>
    /// Unit vectors whose outer product is close to the array: a few power sweeps from its largest entry.
    /// </summary>
    public static double[][] Approximate(double[] array, int[] shape)
    {
        const int Sweeps = 8;
        double[][] vectors = [.. shape.Select(length => new double[length])];
        var largest = TensorPrimitives.IndexOfMaxMagnitude(array);
        for (var axis = 0; axis < shape.Length; axis++)
        {
            vectors[axis][largest / shape.StrideOf(axis) % shape[axis]] = 1;
        }

        for (var update = 0; update < Sweeps * shape.Length; update++)
        {
            var axis = update % shape.Length;
            Vectors.Normalize(vectors[axis] = [.. Contract(array, vectors, axis)]);
        }

        return vectors;
    }

    /// <summary>
    /// Makes each vector's largest entry positive, in place, except on the axis that takes the product's sign.
    /// </summary>
    public static double[][] Orient(double[][] vectors, int signAxis)
    {
        var negative = vectors.Where((vector, axis) => axis != signAxis && TensorPrimitives.MaxMagnitude(vector) < 0);
        foreach (var vector in negative)
        {
            // Subtracting from zero leaves no negative zeros.
            TensorPrimitives.Subtract(0, vector, vector);
            TensorPrimitives.Subtract(0, vectors[signAxis], vectors[signAxis]);
        }

        return vectors;
    }
}
