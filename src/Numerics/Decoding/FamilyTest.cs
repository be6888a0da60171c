using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Polyad.Numerics.Inference;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// One-sided p-values for a set of subjects and for each of them, such that the chance of any false claim among them
/// all is the level. The set is tested first, and no subject's p is below the set's.
/// </summary>
internal sealed record FamilyTest(double Together, double[] Each)
{
    /// <summary>
    /// The mean statistic against that of each permutation, then Westfall and Young's (1993) step-down maximum. Each
    /// subject's statistics are standardised first, so that one with few trials does not set the bar for all.
    /// </summary>
    /// <param name="statistics">For each subject: that of the true labels, then that of each permutation.</param>
    public static FamilyTest OfPermutations(double[][] statistics)
    {
        double[][] scores = [.. statistics.Select(Standardized)];
        var sums = Matrix.SumOfRows(scores.Select(row => row.ToArray()));
        return StepDown(Performance.PValue(sums[0], sums[1..]), [.. scores.Select(row => row[0])], left =>
            Performance.PValue(
                scores[left[0]][0],
                [.. Enumerable.Range(1, sums.Length - 1).Select(number => left.Max(subject => scores[subject][number]))]
            )
        );
    }

    /// <summary>Stouffer's sum, then Holm's (1979) correction.</summary>
    /// <param name="scores">Independent, and each with a mean of 0 and a variance of at most 1 under the null.</param>
    public static FamilyTest OfScores(double[] scores) =>
        StepDown(Normal.CDF(0, 1, -scores.Sum() / Math.Sqrt(scores.Length)), scores, left =>
            Significance.Bonferroni(Normal.CDF(0, 1, -scores[left[0]]), left.Length)
        );

    /// <param name="test">The p of the first of some subjects, as the best among them.</param>
    private static FamilyTest StepDown(double together, double[] observed, Func<int[], double> test)
    {
        int[] order = [.. Enumerable.Range(0, observed.Length).OrderByDescending(subject => observed[subject])];
        var each = new double[order.Length];
        var least = together;
        for (var step = 0; step < order.Length; step++)
        {
            least = Math.Max(least, test(order[step..]));
            each[order[step]] = least;
        }

        return new FamilyTest(together, each);
    }

    private static double[] Standardized(double[] values)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return [.. values.Select(value => deviation > 0 ? (value - mean) / deviation : 0)];
    }
}
