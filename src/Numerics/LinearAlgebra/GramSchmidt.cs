using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Modified Gram-Schmidt. Its two forms differ in what becomes of a vector that lies in the span of those before it.
/// </summary>
internal static class GramSchmidt
{
    /// <summary>A pass that keeps this share of a vector's length has left it orthogonal up to rounding.</summary>
    private const double MostlyKept = 0.7;

    /// <summary>What is left of a dependent unit vector in float64.</summary>
    private const double DoubleRounding = 1e-14;

    /// <summary>What is left of one that came from products in float32.</summary>
    private const double SingleRounding = 1e-6;

    /// <summary>Makes the rows a basis, in place: a dependent one is drawn afresh.</summary>
    public static Matrix Orthonormalize(Matrix rows)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows.Rows, rows.Columns);
        for (var row = 0; row < rows.Rows; row++)
        {
            OrthonormalizeRow(rows, row);
        }

        return rows;
    }

    /// <summary>The same for one row, when those before it are done.</summary>
    public static void OrthonormalizeRow(Matrix rows, int row)
    {
        var vector = rows.Row(row);
        Vectors.Normalize(vector);

        // A pass that removes most of the vector magnifies its rounding, so another follows.
        var kept = 0.0;
        for (var pass = 0; kept < MostlyKept; pass++)
        {
            for (var earlier = 0; earlier < row; earlier++)
            {
                RemoveAlong(rows.Row(earlier), vector);
            }

            kept = Vectors.Normalize(vector);
            if (kept < DoubleRounding)
            {
                var random = new SeededRandom(0, row, pass);
                foreach (ref var value in vector)
                {
                    value = random.NextDouble() - 0.5;
                }
            }
        }
    }

    /// <summary>Orthonormal copies that span no more than the vectors do: a dependent one becomes zero.</summary>
    public static double[][] WithinSpan(IEnumerable<double[]> vectors)
    {
        List<double[]> basis = [];
        foreach (var vector in vectors)
        {
            double[] rest = [.. vector];
            Vectors.Normalize(rest);
            basis.ForEach(earlier => RemoveAlong(earlier, rest));
            basis.Add(Vectors.Normalize(rest) > SingleRounding ? rest : new double[rest.Length]);
        }

        return [.. basis];
    }

    /// <summary>What the least-squares regression on the predictors leaves of the response.</summary>
    public static double[] Residual(double[] response, IEnumerable<double[]> predictors)
    {
        double[] rest = [.. response];
        foreach (var direction in WithinSpan(predictors))
        {
            RemoveAlong(direction, rest);
        }

        return rest;
    }

    private static void RemoveAlong(ReadOnlySpan<double> unit, Span<double> vector) =>
        TensorPrimitives.MultiplyAdd(unit, -Vectors.Dot(unit, vector), vector, vector);
}
