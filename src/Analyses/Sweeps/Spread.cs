using MathNet.Numerics.Statistics;

namespace Polyad.Analyses.Sweeps;

/// <summary>A score over the cells that have it; NaN where too few do.</summary>
/// <param name="Deviation">The sample standard deviation.</param>
internal readonly record struct Spread(double Mean, double Deviation, double Median)
{
    public static Spread Of(IEnumerable<int> cells, double[] scores)
    {
        double[] values = [.. cells.Select(cell => scores[cell]).Where(double.IsFinite)];
        return new Spread(values.Mean(), values.StandardDeviation(), values.Median());
    }
}
