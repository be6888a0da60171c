using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyad.Numerics.Decoding;

/// <summary>Sums in float64 of products that were made in the trials' precision.</summary>
internal static class WideSum
{
    /// <summary>total += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(ReadOnlySpan<T> source, double factor, Span<double> total)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var narrow = typeof(T) == typeof(float) ? MemoryMarshal.Cast<T, Vector<float>>(source) : [];
        var wide = MemoryMarshal.Cast<double, Vector<double>>(total[..source.Length]);
        for (var i = 0; i < narrow.Length; i++)
        {
            wide[2 * i] += factor * Vector.WidenLower(narrow[i]);
            wide[2 * i + 1] += factor * Vector.WidenUpper(narrow[i]);
        }

        for (var i = narrow.Length * Vector<float>.Count; i < source.Length; i++)
        {
            total[i] += factor * double.CreateTruncating(source[i]);
        }
    }
}
