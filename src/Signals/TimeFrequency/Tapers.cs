using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>Windows of unit energy. Taper k is symmetric when k is even, and antisymmetric when it is odd.</summary>
internal static class Tapers
{
    public static double[][] Hamming(int length)
    {
        double[] window = [.. Enumerable.Range(0, length).Select(i => 0.54 - 0.46 * double.CosPi(2.0 * i / (length - 1)))];
        Vectors.Normalize(window);
        return [window];
    }

    /// <summary>
    /// The leading Slepian sequences for a time-half-bandwidth product of (count + 1) / 2: eigenvectors of Slepian's (1978)
    /// tridiagonal matrix, each eigenvalue by bisection and its vector by inverse iteration.
    /// </summary>
    public static double[][] Slepian(int length, int count)
    {
        var cosine = double.CosPi((count + 1.0) / length);
        double[] diagonal = [.. Enumerable.Range(0, length).Select(i => Math.Pow((length - 1) / 2.0 - i, 2) * cosine)];
        double[] beside = [.. Enumerable.Range(0, length).Select(i => i * (double)(length - i) / 2)];
        return [.. Enumerable.Range(0, count).Select(order => Eigenvector(diagonal, beside, order))];
    }

    private static double[] Eigenvector(double[] diagonal, double[] beside, int order)
    {
        var length = diagonal.Length;
        var (low, high, pivots) = (-(double)length * length, (double)length * length, new double[length]);
        for (var halving = 0; halving < 48; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = Factor(middle) > order ? (middle, high) : (low, middle);
        }

        Factor(high);
        double[] vector = [.. Enumerable.Range(0, length).Select(i => 1 / (1.0 + i))];
        for (var pass = 0; pass < 4; pass++)
        {
            for (var i = 1; i < length; i++)
            {
                vector[i] -= beside[i] / pivots[i - 1] * vector[i - 1];
            }

            for (var i = length - 1; i >= 0; i--)
            {
                vector[i] = (vector[i] - (i + 1 < length ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
            }

            Vectors.Normalize(vector);
        }

        return vector;

        // L D Lᵀ of the shifted matrix: its positive pivots count the eigenvalues above the shift.
        int Factor(double shift)
        {
            for (var i = 0; i < length; i++)
            {
                var pivot = diagonal[i] - shift - (i > 0 ? beside[i] * beside[i] / pivots[i - 1] : 0);
                pivots[i] = pivot == 0 ? 1e-12 : pivot;
            }

            return pivots.Count(pivot => pivot > 0);
        }
    }
}
