using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Statistics;

/// <summary>
/// The correlations between all pairs of many series, without keeping the series. With z a standardised series, Σ z and
/// Σ z zᵀ give the sums of r and of r² over the pairs. Every answer is NaN until there are two series.
/// </summary>
internal sealed class PairwiseCorrelations(int length)
{
    private readonly Matrix outer = new(length, length);
    private readonly double[] sum = new double[length];

    // Each series' r with itself is 1, or 0 if it is constant, and so is its r².
    private double selfCorrelations;
    private int count;

    private double Pairs => count < 2 ? double.NaN : count * (count - 1.0);

    public void Add(double[] series)
    {
        var z = new Matrix(1, length, Correlation.Standardized(series));
        TensorPrimitives.Add<double>(sum, z.Values, sum);
        Product.Multiply(z.View.Transposed, z.View, outer.View, accumulate: true);
        selfCorrelations += Vectors.Dot<double>(z.Values, z.Values);
        count++;
    }

    public (double Mean, double Deviation) OverAllPairs()
    {
        var mean = (Vectors.Dot<double>(sum, sum) - selfCorrelations) / Pairs;
        var meanSquare = (Vectors.Dot<double>(outer.Values, outer.Values) - selfCorrelations) / Pairs;
        return (Math.Min(1, mean), Math.Sqrt(Math.Max(0, meanSquare - mean * mean)));
    }

    /// <param name="series">One of those that were added.</param>
    public double MeanWithOthers(double[] series)
    {
        var z = Correlation.Standardized(series);
        return count < 2
            ? double.NaN
            : Math.Min(1, (Vectors.Dot<double>(z, sum) - Vectors.Dot<double>(z, z)) / (count - 1));
    }
}
