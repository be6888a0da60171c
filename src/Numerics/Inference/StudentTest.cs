using MathNet.Numerics.Statistics;

namespace Polyad.Numerics.Inference;

/// <summary>Student's t of a mean, or of the difference of two. Contrasts use <see cref="PermutationTest"/>.</summary>
internal readonly record struct StudentTest(double Difference, double T, double Freedom)
{
    /// <summary>NaN where there are too few values, or neither a difference nor any spread.</summary>
    public double TwoSidedP =>
        Freedom >= 1 && !double.IsNaN(T) ? 2 * Significance.OfT(Math.Abs(T), Freedom) : double.NaN;

    public static StudentTest OfMean(RunningStatistics values, double against = 0)
    {
        var difference = values.Mean - against;
        return new(difference, difference / Math.Sqrt(values.Variance / values.Count), values.Count - 1);
    }

    /// <summary>With a pooled variance, so that a group of one can be compared too.</summary>
    public static StudentTest OfGroups(double[] first, double[] second)
    {
        var freedom = first.Length + second.Length - 2;
        var squares = first.Length * first.PopulationVariance() + second.Length * second.PopulationVariance();
        var variance = squares / freedom * (1.0 / first.Length + 1.0 / second.Length);
        var difference = first.Average() - second.Average();
        return new(difference, difference / Math.Sqrt(variance), freedom);
    }
}
