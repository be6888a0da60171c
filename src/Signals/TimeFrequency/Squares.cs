using System.Numerics;
using System.Runtime.CompilerServices;

namespace Polyad.Signals.TimeFrequency;

internal static class Squares
{
    /// <summary>total += real² + imaginary², over the total's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, Span<double> total)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= total.Length; i += Vector<double>.Count)
        {
            Vector<double> x = new(real[i..]);
            Vector<double> y = new(imaginary[i..]);
            (new Vector<double>(total[i..]) + (x * x + y * y)).CopyTo(total[i..]);
        }

        for (; i < total.Length; i++)
        {
            total[i] += real[i] * real[i] + imaginary[i] * imaginary[i];
        }
    }
}
