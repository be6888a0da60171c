using System.Numerics.Tensors;

namespace Polyad.Numerics.Inference;

/// <summary>A design's test statistic on one set of values.</summary>
/// <param name="Coordinate">Of the values along the last tested row of the basis.</param>
/// <param name="F">The square of t, where one column is tested.</param>
/// <param name="Degrees">Of its denominator.</param>
/// <param name="Deviation">Of the residuals, pooled.</param>
internal readonly record struct RobustFit(double Coordinate, double F, double Degrees, double Deviation);

/// <summary>
/// The Wald statistic of β with the HC2 estimate of its variance (MacKinnon and White 1985), which bears unequal
/// variances. Without covariates it is the paired t, Welch's t, or Welch's F. Many sets of values are fitted at once,
/// by three products.
/// </summary>
internal sealed class RobustStatistic
{
    private readonly LinearDesign design;
    private readonly int[] groupSizes;

    /// <summary>
    /// A row over subjects for each sum of squared residuals: β's covariances, each group's part, then all.
    /// </summary>
    private readonly Matrix weights;

    private readonly double ungroupedDegrees;

    public RobustStatistic(LinearDesign design)
    {
        this.design = design;
        groupSizes = design.Groups is { } groups
            ? [.. groups.CountBy(group => group).OrderBy(group => group.Key).Select(group => group.Value)]
            : [];
        weights = Matrix.Create(Covariances + groupSizes.Length + 1, design.Subjects, Weight);
        ungroupedDegrees = design.Groups is null ? DesignDegrees() : double.NaN;
    }

    private int Covariances => design.Tested * design.Tested;

    /// <param name="values">A row for each set of values, a column for each subject.</param>
    public RobustFit[] Fit(Matrix values)
    {
        var coordinates = values.TimesTranspose(design.Basis);
        var squares = coordinates.Times(design.Basis);
        TensorPrimitives.Subtract(values.Values, squares.Values, squares.Values);
        TensorPrimitives.Multiply(squares.Values, squares.Values, squares.Values);
        var sums = squares.TimesTranspose(weights);
        var fits = new RobustFit[values.Rows];
        for (var row = 0; row < fits.Length; row++)
        {
            fits[row] = Judge(coordinates.Row(row)[design.Nuisance..], sums.Row(row));
        }

        return fits;
    }

    /// <summary>
    /// About the normal deviate with the same tail (Paulson 1942). Permutations are ranked by it and not by F, whose
    /// tail is heavier when a small group has the larger variance.
    /// </summary>
    public double Deviate(RobustFit fit)
    {
        var above = 2.0 / (9 * design.Tested);
        var below = 2 / (9 * fit.Degrees);
        var root = Math.Cbrt(Math.Min(fit.F, 1e30));
        return ((1 - below) * root - (1 - above)) / Math.Sqrt(below * root * root + above);
    }

    /// <summary>bᵀ V⁻¹ b by elimination, which overwrites both.</summary>
    private static double Wald(Span<double> b, Span<double> v)
    {
        var total = 0.0;
        for (var pivot = 0; pivot < b.Length; pivot++)
        {
            var variance = Math.Max(v[pivot * b.Length + pivot], double.Epsilon);
            total += b[pivot] * b[pivot] / variance;
            for (var row = pivot + 1; row < b.Length; row++)
            {
                var share = v[row * b.Length + pivot] / variance;
                b[row] -= share * b[pivot];
                for (var column = pivot + 1; column < b.Length; column++)
                {
                    v[row * b.Length + column] -= share * v[pivot * b.Length + column];
                }
            }
        }

        return total;
    }

    private double Weight(int sum, int subject)
    {
        double Along(int column) => design.Basis[design.Nuisance + column, subject];
        if (sum < Covariances)
        {
            return Along(sum / design.Tested) * Along(sum % design.Tested) * design.ResidualWeight(subject);
        }

        var group = sum - Covariances;
        if (group == groupSizes.Length)
        {
            return 1;
        }

        // Two groups' parts add up to β's variance. For more, a part is the variance of the group's mean.
        var part = design.Tested == 1 ? Along(0) * Along(0) : 1.0 / groupSizes[group] / groupSizes[group];
        return design.Groups![subject] == group ? part * design.ResidualWeight(subject) : 0;
    }

    private RobustFit Judge(Span<double> tested, Span<double> sums)
    {
        var coordinate = tested[^1];
        var deviation = Math.Sqrt(sums[^1] / design.ResidualDegrees);
        var f = Wald(tested, sums[..Covariances]) / design.Tested;
        var (degrees, correction) = design.Groups is null ? (ungroupedDegrees, 1) : Welch(sums[Covariances..^1]);
        return new RobustFit(coordinate, double.IsNaN(f) ? 0 : f / correction, degrees, deviation);
    }

    /// <summary>Welch's (1951) degrees of freedom, less the covariates' share, and his divisor of F.</summary>
    private (double Degrees, double Correction) Welch(ReadOnlySpan<double> parts)
    {
        var precision = 0.0;
        foreach (var part in parts)
        {
            precision += 1 / part;
        }

        var imbalance = 0.0;
        for (var group = 0; group < parts.Length; group++)
        {
            imbalance += Math.Pow(1 - 1 / parts[group] / precision, 2) / (groupSizes[group] - 1);
        }

        // A group whose values are all equal has no finite precision.
        imbalance = double.IsFinite(imbalance) ? imbalance : 1;
        var scale = parts.Length * parts.Length - 1.0;
        var kept = (double)design.ResidualDegrees / (design.Subjects - parts.Length);
        return (Math.Max(1, kept * scale / (3 * imbalance)), 1 + 2 * (parts.Length - 2) * imbalance / scale);
    }

    /// <summary>
    /// Bell and McCaffrey's (2002) degrees of freedom, tr(M)² / tr(M²) with M = D (I − H) D and D² the weights of β's
    /// variance. They fall when a few subjects decide a slope.
    /// </summary>
    private double DesignDegrees()
    {
        var weighted = Matrix.Create(design.Basis.Rows, design.Subjects, (row, subject) =>
            design.Basis[row, subject] * weights[0, subject]
        );
        var trace = 0.0;
        var squares = weighted.TimesTranspose(design.Basis).Values.Sum(value => value * value);
        for (var subject = 0; subject < design.Subjects; subject++)
        {
            trace += weights[0, subject] * design.Unexplained[subject];
            squares += Math.Pow(weights[0, subject], 2) * (2 * design.Unexplained[subject] - 1);
        }

        return Math.Max(1, trace * trace / squares);
    }
}
