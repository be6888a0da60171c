using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyad.Numerics.Kernels;

/// <summary>Operations on one vector that TensorPrimitives lacks.</summary>
internal static class Vectors
{
    private const int Chunk = 512;

    /// <summary>destination = factor · source, multiplied in float64 whatever the two types are.</summary>
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, double factor, Span<TTo> destination)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
        where TTo : unmanaged, IFloatingPointIeee754<TTo>
    {
        Span<double> buffer = stackalloc double[Math.Min(Chunk, source.Length)];
        for (var start = 0; start < source.Length; start += Chunk)
        {
            var wide = buffer[..Math.Min(Chunk, source.Length - start)];
            TensorPrimitives.ConvertTruncating(source.Slice(start, wide.Length), wide);
            TensorPrimitives.Multiply(wide, factor, wide);
            TensorPrimitives.ConvertTruncating<double, TTo>(wide, destination[start..]);
        }
    }

    /// <summary>The float64 sum of squares of the entries that are not NaN.</summary>
    public static double ObservedSquares<T>(ReadOnlySpan<T> values) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> buffer = stackalloc double[Chunk];
        var total = 0.0;
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var wide = buffer[..Math.Min(Chunk, values.Length - start)];
            TensorPrimitives.ConvertTruncating(values.Slice(start, wide.Length), wide);
            var squares = Dot<double>(wide, wide);
            if (double.IsNaN(squares))
            {
                wide.Replace(double.NaN, 0);
                squares = Dot<double>(wide, wide);
            }

            total += squares;
        }

        return total;
    }

    /// <summary>
    /// The inner product, summed in an order that depends on the length alone. TensorPrimitives' sums may depend on
    /// where the memory happens to lie, so nothing that decides a result uses them.
    /// </summary>
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        var lanes = Vector<T>.Count;
        var (even, odd, i) = (Vector<T>.Zero, Vector<T>.Zero, 0);
        for (; i + 2 * lanes <= left.Length; i += 2 * lanes)
        {
            even += new Vector<T>(left[i..]) * new Vector<T>(right[i..]);
            odd += new Vector<T>(left[(i + lanes)..]) * new Vector<T>(right[(i + lanes)..]);
        }

        var total = Vector.Sum(even + odd);
        for (; i < left.Length; i++)
        {
            total += left[i] * right[i];
        }

        return total;
    }

    /// <summary>x ← max(x - threshold, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ClipBelow(Span<double> values, double threshold)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in whole)
        {
            vector = Vector.MaxNative(vector - new Vector<double>(threshold), Vector<double>.Zero);
        }

        foreach (ref var value in values[(whole.Length * Vector<double>.Count)..])
        {
            value = value > threshold ? value - threshold : 0;
        }
    }

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    /// <summary>Scales to unit length, leaving a zero vector alone, and returns the length it had.</summary>
    public static double Normalize(Span<double> values)
    {
        var norm = Norm(values);
        if (norm > 0)
        {
            TensorPrimitives.Multiply(values, 1 / norm, values);
        }

        return norm;
    }

    /// <summary>The cosine of the angle between two vectors; 0 when either is zero.</summary>
    public static double Cosine(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lengths = Norm(left) * Norm(right);
        return lengths > 0 ? Dot(left, right) / lengths : 0;
    }

    /// <summary>sign(x) · max(|x| - threshold, 0).</summary>
    public static double Soft(double value, double threshold) => Math.Abs(value) > threshold ? value - Math.CopySign(threshold, value) : 0;
}
