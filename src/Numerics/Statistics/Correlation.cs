using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Statistics;

/// <summary>Pearson correlation. A constant series correlates with nothing: its r is 0, never NaN.</summary>
internal static class Correlation
{
    /// <summary>Variation below this fraction of a series' size is rounding.</summary>
    private const double Flat = 1e-12;

    public static double Pearson(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        Math.Clamp(Vectors.Dot<double>(Standardized(left), Standardized(right)), -1, 1);

    /// <summary>Entry (i, j) is r between column i of the left and column j of the right.</summary>
    public static Matrix OfColumns(Matrix left, Matrix right)
    {
        var result = StandardizedColumnsAsRows(left).TimesTranspose(StandardizedColumnsAsRows(right));
        TensorPrimitives.Clamp(result.Values, -1, 1, result.Values);
        return result;
    }

    /// <summary>
    /// A copy with mean 0 and length 1, so that correlations are inner products; all zeros if the series is constant.
    /// </summary>
    public static double[] Standardized(ReadOnlySpan<double> series)
    {
        var values = series.ToArray();
        Standardize(values);
        return values;
    }

    public static Matrix StandardizedColumnsAsRows(Matrix series)
    {
        var rows = series.Transpose();
        for (var row = 0; row < rows.Rows; row++)
        {
            Standardize(rows.Row(row));
        }

        return rows;
    }

    private static void Standardize(Span<double> values)
    {
        var largest = values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        var total = 0.0;
        if (largest == 0)
        {
            return;
        }

        TensorPrimitives.Divide(values, largest, values);
        foreach (var value in values)
        {
            total += value;
        }

        TensorPrimitives.Subtract(values, total / values.Length, values);
        if (Vectors.Normalize(values) < Flat * Math.Sqrt(values.Length))
        {
            values.Clear();
        }
    }
}
