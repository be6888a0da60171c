namespace Polyad.Analyses.Sweeps;

/// <summary>The mean and the sample standard deviation of the cells that have a score; NaN where too few do.</summary>
internal readonly record struct Spread(double Mean, double Deviation)
{
    public static Spread Of(IEnumerable<int> cells, double[] scores)
    {
        var (mean, deviation) = MathNet.Numerics.Statistics.StreamingStatistics.MeanStandardDeviation(cells.Select(cell => scores[cell]).Where(double.IsFinite));
        return new Spread(mean, deviation);
    }
}
