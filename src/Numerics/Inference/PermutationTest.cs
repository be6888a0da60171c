using MathNet.Numerics.Distributions;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Inference;

/// <summary>
/// One variable's test. Where several columns are tested, the estimate and what follows from it are NaN.
/// </summary>
internal sealed record TestedEffect
{
    public required double Estimate { get; init; }

    /// <summary>The ends of its 95% interval, from the t distribution and not corrected over variables.</summary>
    public required double Low { get; init; }

    public required double High { get; init; }

    /// <summary>The estimate over the residuals' standard deviation.</summary>
    public required double Standardized { get; init; }

    /// <summary>t, or F for several columns.</summary>
    public required double Statistic { get; init; }

    public required double Degrees { get; init; }

    /// <summary>The t of ordinary least squares, which takes all variances to be equal.</summary>
    public required double OrdinaryT { get; init; }

    public required double PValue { get; init; }

    public required double PCorrected { get; init; }
}

/// <summary>
/// Tests β for several variables by permutation (Freedman and Lane 1983; Winkler et al. 2014). The residuals of the
/// covariates alone are exchanged between subjects, or their signs are flipped, in the same way for every variable. The
/// largest statistic of each arrangement corrects over the variables.
/// </summary>
internal static class PermutationTest
{
    private const int ArrangementsAtOnce = 256;
    private const double Confidence = 0.95;

    /// <summary>An arrangement that equals the observed one must count, whatever its rounding.</summary>
    private const double Tie = 1e-9;

    /// <summary>The least p-value that the design and the number of permutations allow.</summary>
    public static double LeastPValue(LinearDesign design, int permutations) =>
        Math.Max(design.LeastPValue(), Significance.OfDraws(reached: 0, permutations));

    public static long WorkingBytes(Matrix values) => 4L * sizeof(double) * ArrangementsAtOnce * values.Values.Length;

    /// <param name="values">Variable x subject.</param>
    public static TestedEffect[] Run(LinearDesign design, Matrix values, int permutations, SeededRandom random)
    {
        var statistic = new RobustStatistic(design);
        var residuals = WithoutCovariates(design, values);
        var observed = statistic.Fit(residuals);
        double[] deviates = [.. observed.Select(statistic.Deviate)];

        // With few subjects every arrangement of signs is tried, but for its mirror image and the observed one.
        var isExact = design.FlipsSigns && Math.Pow(2, design.Subjects - 1) <= permutations + 1;
        var count = isExact ? (1 << (design.Subjects - 1)) - 1 : permutations;
        var reachedAlone = new int[values.Rows];
        var reachedByAny = new int[values.Rows];
        for (var first = 0; first < count; first += ArrangementsAtOnce)
        {
            Parallelism.ThrowIfCancelled();
            var numbers = Enumerable.Range(first + 1, Math.Min(ArrangementsAtOnce, count - first));
            var arranged = Matrix.Stack([
                .. numbers.Select(number => Arrange(design, residuals, isExact ? number : null, random)),
            ]);
            foreach (var arrangement in statistic.Fit(arranged).Select(statistic.Deviate).Chunk(values.Rows))
            {
                var largest = arrangement.Max();
                for (var variable = 0; variable < values.Rows; variable++)
                {
                    reachedAlone[variable] += arrangement[variable] >= deviates[variable] - Tie ? 1 : 0;
                    reachedByAny[variable] += largest >= deviates[variable] - Tie ? 1 : 0;
                }
            }
        }

        double PValue(int reached) => Math.Max(design.LeastPValue(), Significance.OfDraws(reached, count));
        return
        [
            .. observed.Select(
                (fit, variable) => Describe(design, fit, PValue(reachedAlone[variable]), PValue(reachedByAny[variable]))
            ),
        ];
    }

    private static Matrix WithoutCovariates(LinearDesign design, Matrix values)
    {
        if (design.Nuisance == 0)
        {
            return values;
        }

        var nuisance = design.Basis.SliceRows(0, design.Nuisance);
        var fitted = values.TimesTranspose(nuisance).Times(nuisance);
        return Matrix.Create(values.Rows, values.Columns, (row, subject) =>
            values[row, subject] - fitted[row, subject]
        );
    }

    /// <param name="signs">A bit for each subject whose sign is flipped; null to draw the arrangement.</param>
    private static Matrix Arrange(LinearDesign design, Matrix residuals, int? signs, SeededRandom random)
    {
        int[] order = [.. Enumerable.Range(0, design.Subjects)];
        if (!design.FlipsSigns)
        {
            random.Shuffle<int>(order);
            return residuals.SelectColumns(order);
        }

        int[] flips = [.. order.Select(subject => signs is { } bits ? (bits >> subject) & 1 : random.Next(2))];
        return Matrix.Create(residuals.Rows, residuals.Columns, (row, subject) =>
            (1 - 2 * flips[subject]) * residuals[row, subject]
        );
    }

    private static TestedEffect Describe(LinearDesign design, RobustFit fit, double pValue, double pCorrected)
    {
        var coordinate = design.Tested == 1 ? fit.Coordinate : double.NaN;
        var t = Math.CopySign(Math.Sqrt(fit.F), coordinate);
        var estimate = coordinate * design.Scale;
        var margin = StudentT.InvCDF(0, 1, fit.Degrees, (1 + Confidence) / 2) * estimate / t;
        return new TestedEffect
        {
            Estimate = estimate,
            Low = estimate - margin,
            High = estimate + margin,
            Standardized = estimate / fit.Deviation,
            Statistic = design.Tested == 1 ? t : fit.F,
            Degrees = fit.Degrees,
            OrdinaryT = coordinate / fit.Deviation,
            PValue = pValue,
            PCorrected = pCorrected,
        };
    }
}
