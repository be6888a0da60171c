using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Signals.TimeFrequency;

/// <summary>Windows of unit energy. Taper k is symmetric when k is even, and antisymmetric when it is odd.</summary>
internal static class Tapers
{
    public static double[][] Hamming(int length)
    {
        double[] window =
        [
            .. Enumerable.Range(0, length).Select(i => 0.54 - 0.46 * double.CosPi(2.0 * i / (length - 1))),
        ];
        Vectors.Normalize(window);
        return [window];
    }

    /// <summary>
    /// The leading Slepian sequences for a time-half-bandwidth product of (count + 1) / 2: eigenvectors of Slepian's
    /// (1978) tridiagonal matrix.
    /// </summary>
    public static double[][] Slepian(int length, int count)
    {
        var cosine = double.CosPi((count + 1.0) / length);
        var bound = (double)length * length;
        var matrix = new Tridiagonal(
            [.. Enumerable.Range(0, length).Select(i => Math.Pow((length - 1) / 2.0 - i, 2) * cosine / bound)],
            [.. Enumerable.Range(0, length).Select(i => i * (double)(length - i) / 2 / bound)]
        );
        return [.. matrix.Eigenvectors(matrix.LargestEigenvalues(count)).Values.Chunk(length)];
    }
}
