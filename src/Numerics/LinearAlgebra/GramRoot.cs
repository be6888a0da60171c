using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>Cholesky factorisation with pivoting, which reads only as many columns of a matrix as its rank.</summary>
internal static class GramRoot
{
    private const double Negligible = 1e-14;

    /// <summary>
    /// B, size x rank, with B Bᵀ equal to the positive semi-definite matrix up to rounding. It has at least one column.
    /// </summary>
    public static Matrix Of(int size, Func<int, int, double> entry)
    {
        double[] remaining = [.. Enumerable.Range(0, size).Select(index => entry(index, index))];
        var floor = Negligible * remaining.Max();
        var root = new Matrix(size, size);
        var rank = 0;
        for (; rank < size && remaining.Max() is var largest && largest > floor; rank++)
        {
            // The next column is that of the row with the most left of its diagonal entry.
            var pivot = Array.IndexOf(remaining, largest);
            for (var row = 0; row < size; row++)
            {
                var explained = Vectors.Dot<double>(root.Row(row)[..rank], root.Row(pivot)[..rank]);
                var value = (entry(pivot, row) - explained) / Math.Sqrt(largest);
                root[row, rank] = value;
                remaining[row] -= value * value;
            }

            remaining[pivot] = 0;
        }

        return root.SelectColumns([.. Enumerable.Range(0, Math.Max(rank, 1))]);
    }
}
