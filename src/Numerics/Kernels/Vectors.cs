using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// Operations on vectors for inner loops. They are compiled fully at first use, where TensorPrimitives runs unoptimised
/// for about a second.
/// </summary>
internal static class Vectors
{
    private const int Chunk = 512;

    /// <summary>
    /// destination = factor · source, multiplied in float64 whatever the two types are. They may be the same memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, double factor, Span<TTo> destination)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
        where TTo : unmanaged, IFloatingPointIeee754<TTo>
    {
        var from = MemoryMarshal.Cast<TFrom, Vector<double>>(source);
        var to = MemoryMarshal.Cast<TTo, Vector<double>>(destination[..source.Length]);
        var pairs = source.Length / Vector<float>.Count;
        for (var i = 0; i < pairs; i++)
        {
            var low =
                factor
                * (typeof(TFrom) == typeof(float) ? Vector.WidenLower(from[i].As<double, float>()) : from[2 * i]);
            var high =
                factor
                * (typeof(TFrom) == typeof(float) ? Vector.WidenUpper(from[i].As<double, float>()) : from[2 * i + 1]);
            if (typeof(TTo) == typeof(float))
            {
                to[i] = Vector.Narrow(low, high).As<float, double>();
            }
            else
            {
                to[2 * i] = low;
                to[2 * i + 1] = high;
            }
        }

        for (var i = pairs * Vector<float>.Count; i < source.Length; i++)
        {
            destination[i] = TTo.CreateTruncating(factor * double.CreateTruncating(source[i]));
        }
    }

    /// <summary>destination = factor · source. They may be the same memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale<T>(ReadOnlySpan<T> source, T factor, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var from = MemoryMarshal.Cast<T, Vector<T>>(source);
        var to = MemoryMarshal.Cast<T, Vector<T>>(destination[..source.Length]);
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = factor * from[i];
        }

        for (var i = from.Length * Vector<T>.Count; i < source.Length; i++)
        {
            destination[i] = factor * source[i];
        }
    }

    /// <summary>product *= source, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyBy(ReadOnlySpan<double> source, Span<double> product)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<double, Vector<double>>(product[..source.Length]);
        for (var i = 0; i < from.Length; i++)
        {
            to[i] *= from[i];
        }

        for (var i = from.Length * Vector<double>.Count; i < source.Length; i++)
        {
            product[i] *= source[i];
        }
    }

    /// <summary>total += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled<T>(ReadOnlySpan<T> source, T factor, Span<T> total)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var from = MemoryMarshal.Cast<T, Vector<T>>(source);
        var to = MemoryMarshal.Cast<T, Vector<T>>(total[..source.Length]);
        for (var i = 0; i < from.Length; i++)
        {
            to[i] += factor * from[i];
        }

        for (var i = from.Length * Vector<T>.Count; i < source.Length; i++)
        {
            total[i] += factor * source[i];
        }
    }

    /// <summary>The float64 sum of squares of the entries that are not NaN.</summary>
    public static double ObservedSquares<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> buffer = stackalloc double[Chunk];
        var total = 0.0;
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var wide = buffer[..Math.Min(Chunk, values.Length - start)];
            Convert(values.Slice(start, wide.Length), 1, wide);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        var x = MemoryMarshal.Cast<T, Vector<T>>(left);
        var y = MemoryMarshal.Cast<T, Vector<T>>(right);
        var even = Vector<T>.Zero;
        var odd = Vector<T>.Zero;
        for (var i = 1; i < x.Length; i += 2)
        {
            even += x[i - 1] * y[i - 1];
            odd += x[i] * y[i];
        }

        var total = Vector.Sum(even + odd);
        for (var i = x.Length / 2 * 2 * Vector<T>.Count; i < left.Length; i++)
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

    /// <summary>The least and the greatest value; both NaN if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> values)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> low = new(double.PositiveInfinity);
        Vector<double> high = new(double.NegativeInfinity);
        var numbers = Vector<long>.AllBitsSet;
        foreach (var vector in whole)
        {
            low = Vector.MinNative(low, vector);
            high = Vector.MaxNative(high, vector);
            numbers = numbers & Vector.Equals(vector, vector);
        }

        var least = numbers == Vector<long>.AllBitsSet ? double.PositiveInfinity : double.NaN;
        var greatest = -least;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            least = Math.Min(least, low[lane]);
            greatest = Math.Max(greatest, high[lane]);
        }

        foreach (var value in values[(whole.Length * Vector<double>.Count)..])
        {
            least = Math.Min(least, value);
            greatest = Math.Max(greatest, value);
        }

        return (least, greatest);
    }

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    /// <summary>Scales to unit length, leaving a zero vector alone, and returns the length it had.</summary>
    public static double Normalize(Span<double> values)
    {
        var norm = Norm(values);
        if (norm > 0)
        {
            Scale(values, 1 / norm, values);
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
    public static double Soft(double value, double threshold) =>
        Math.Abs(value) > threshold ? value - Math.CopySign(threshold, value) : 0;
}
