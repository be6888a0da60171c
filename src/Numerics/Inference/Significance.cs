using MathNet.Numerics.Distributions;

namespace Polyad.Numerics.Inference;

/// <summary>The p-values that the tests have in common, and their corrections.</summary>
internal static class Significance
{
    /// <summary>
    /// From permutations, shifts or surrogates. The data count as one more draw, so p is never 0 and the test is exact.
    /// </summary>
    /// <param name="reached">How many of the draws are at least as extreme as the data.</param>
    public static double OfDraws(int reached, int draws) => (1.0 + reached) / (1 + draws);

    /// <summary>The chance of a t this high or higher.</summary>
    public static double OfT(double t, double freedom) =>
        double.IsInfinity(t) ? Convert.ToInt32(t < 0) : StudentT.CDF(0, 1, freedom, -t);

    /// <summary>The chance that so many independent tests or more pass, each at this level.</summary>
    public static double OfCount(int passed, int tests, double level) => 1 - Binomial.CDF(level, tests, passed - 1);

    public static double Bonferroni(double pValue, long tests) => Math.Min(1, tests * pValue);

    /// <summary>Holm's (1979) adjusted p-values, which hold the level over all of the tests.</summary>
    public static double[] Holm(double[] pValues)
    {
        var adjusted = new double[pValues.Length];
        var highest = 0.0;
        foreach (var (place, index) in Enumerable.Range(0, pValues.Length).OrderBy(index => pValues[index]).Index())
        {
            highest = Math.Max(highest, Bonferroni(pValues[index], pValues.Length - place));
            adjusted[index] = highest;
        }

        return adjusted;
    }
}
