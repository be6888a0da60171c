using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Statistics;

/// <summary>Pearson correlation. A constant series correlates with nothing: its r is 0, never NaN.</summary>
internal static class Correlation
{
    /// <summary>Variation below this fraction of a series' size is rounding.</summary>
    private const double Flat = 1e-12;

    public static double Pearson(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var x = left.ToArray();
        var y = right.ToArray();
        if (!ScaleToOne(x) || !ScaleToOne(y) || IsFlat(x) || IsFlat(y))
        {
            return 0;
        }

        return Math.Clamp(MathNet.Numerics.Statistics.Correlation.Pearson(x, y), -1, 1);

        static bool IsFlat(double[] scaled) => ArrayStatistics.PopulationStandardDeviation(scaled) < Flat;
    }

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

    /// <summary>A copy with mean 0 and a mean square of 1.</summary>
    public static double[] ZScores(double[] series) =>
        [.. Standardized(series).Select(value => value * Math.Sqrt(series.Length))];

    public static Matrix StandardizedColumnsAsRows(Matrix series)
    {
        var rows = series.Transpose();
        for (var row = 0; row < rows.Rows; row++)
        {
            Standardize(rows.Row(row));
        }

        return rows;
    }

    /// <summary>Divides by the largest magnitude, which keeps squares in range. False if all values are zero.</summary>
    private static bool ScaleToOne(Span<double> values)
    {
        var largest = values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        if (largest == 0)
        {
            return false;
        }

        TensorPrimitives.Divide(values, largest, values);
        return true;
    }

    private static void Standardize(Span<double> values)
    {
        if (!ScaleToOne(values))
        {
            return;
        }

        var total = 0.0;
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
