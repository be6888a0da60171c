using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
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

    /// <summary>The same, rounded into memory that the caller has.</summary>
    public static void Write<T>(ReadOnlySpan<double[]> vectors, Span<T> product)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // An axis of one entry, such as a spectrum's time, would leave nothing to vectorise.
        var factor = 1.0;
        for (; vectors is [_, .., [var only]]; vectors = vectors[..^1])
        {
            factor *= only;
        }

        var inner = product[^vectors[^1].Length..];
        Vectors.Convert<double, T>(vectors[^1], factor, inner);
        if (vectors.Length > 1)
        {
            Write<T>(Of(vectors[..^1]), inner, product);
        }
    }

    /// <param name="inner">It may be the end of the product's own memory.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write<T>(ReadOnlySpan<double> outer, ReadOnlySpan<T> inner, Span<T> product)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var lastVector = inner.Length - Vector<T>.Count;
        for (var row = 0; row < outer.Length; row++)
        {
            var factor = T.CreateTruncating(outer[row]);
            var line = product.Slice(row * inner.Length, inner.Length);
            if (lastVector < 0)
            {
                for (var i = 0; i < line.Length; i++)
                {
                    line[i] = factor * inner[i];
                }

                continue;
            }

            // Lines are short, so their ends are a vector that overlaps the one before it.
            var end = factor * new Vector<T>(inner[lastVector..]);
            for (var i = 0; i < lastVector; i += Vector<T>.Count)
            {
                (factor * new Vector<T>(inner[i..])).CopyTo(line[i..]);
            }

            end.CopyTo(line[lastVector..]);
        }
    }

    /// <summary>Contracts the array with the vector of every axis but one.</summary>
    public static double[] Contract(double[] array, ReadOnlySpan<double[]> vectors, int axis)
    {
        if (axis > 0)
        {
            var before = Of(vectors[..axis]);
            array = Times(before, new Strided<double>(array, before.Length, array.Length / before.Length));
        }

        if (axis + 1 < vectors.Length)
        {
            var after = Of(vectors[(axis + 1)..]);
            array = Times(after, new Strided<double>(array, array.Length / after.Length, after.Length).Transposed);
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

    private static double[] Times(double[] row, Strided<double> matrix)
    {
        var product = new double[matrix.Columns];
        Product.Multiply(new Strided<double>(row, 1, row.Length), matrix, new(product, 1, product.Length));
        return product;
    }
}
