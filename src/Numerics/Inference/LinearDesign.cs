using MathNet.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Inference;

/// <summary>
/// A linear model of one value for each subject, y = Z γ + X β + e, in which β is tested and Z is adjusted for. It is
/// held as an orthonormal basis of Z and then X, so that every fit is a product.
/// </summary>
/// <param name="Basis">Column x subject, with the tested columns last.</param>
/// <param name="Scale">
/// With one tested column, β is this times the values' coordinate along the basis's last row.
/// </param>
internal sealed record LinearDesign(Matrix Basis, int Tested, double Scale)
{
    /// <summary>A column that keeps less than this share of its length is a combination of the earlier ones.</summary>
    private const double Dependent = 1e-8;

    public int Subjects => Basis.Columns;

    public int Nuisance => Basis.Rows - Tested;

    public int ResidualDegrees => Subjects - Basis.Rows;

    /// <summary>For each subject, one minus its leverage.</summary>
    public double[] Unexplained =>
        field ??= [
            .. Enumerable.Range(0, Subjects).Select(subject => 1 - Basis.Column(subject).Sum(value => value * value)),
        ];

    /// <summary>Each subject's group, where groups are compared and may differ in variance.</summary>
    public int[]? Groups { get; init; }

    /// <summary>
    /// Whether the values are differences whose mean is tested, so that signs are exchanged and not subjects.
    /// </summary>
    public bool FlipsSigns { get; init; }

    /// <summary>Tests the mean, at the covariates' means. Null if the covariates leave nothing to test.</summary>
    public static LinearDesign? OfMean(int subjects, double[][] covariates)
    {
        var centred = covariates.Select(column => GramSchmidt.Residual(column, [Ones(subjects)]));
        return Orthonormal([.. centred], [Ones(subjects)]) is var (basis, scale)
            ? new(basis, 1, scale) { FlipsSigns = true }
            : null;
    }

    /// <summary>Tests a slope. Null if the covariates determine the number.</summary>
    public static LinearDesign? OfSlope(double[] number, double[][] covariates) =>
        Orthonormal([Ones(number.Length), .. covariates], [number]) is var (basis, scale) ? new(basis, 1, scale) : null;

    /// <summary>Tests each group against the last. Null if the covariates determine a group.</summary>
    /// <param name="groups">For each subject, from 0.</param>
    public static LinearDesign? OfGroups(int[] groups, double[][] covariates)
    {
        double[][] members =
        [
            .. Enumerable
                .Range(0, groups.Max())
                .Select(group => Array.ConvertAll(groups, own => own == group ? 1.0 : 0)),
        ];
        return Orthonormal([Ones(groups.Length), .. covariates], members) is var (basis, scale)
            ? new(basis, members.Length, scale) { Groups = groups }
            : null;
    }

    /// <summary>The weight of a subject's squared residual in an unbiased (HC2) estimate of its variance.</summary>
    public double ResidualWeight(int subject) => Unexplained[subject] > Dependent ? 1 / Unexplained[subject] : 0;

    /// <summary>The least p-value that any values could have, given how few arrangements there are.</summary>
    public double LeastPValue()
    {
        if (FlipsSigns)
        {
            return Math.Pow(2, 1 - Subjects);
        }

        var orders = SpecialFunctions.FactorialLn(Subjects);
        if (Groups is null || Nuisance > 1)
        {
            return Math.Exp(-orders);
        }

        // An order within a group changes nothing, and neither does exchanging two groups of one size.
        int[] sizes = [.. Groups.CountBy(group => group).Select(group => group.Value)];
        var alike = sizes.Concat(sizes.CountBy(size => size).Select(same => same.Value));
        return Math.Exp(alike.Sum(SpecialFunctions.FactorialLn) - orders);
    }

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    /// <summary>
    /// A covariate that adds nothing to the others is passed over; a tested column must add something.
    /// </summary>
    private static (Matrix Basis, double Scale)? Orthonormal(double[][] nuisance, double[][] tested)
    {
        List<double[]> basis = [];
        var length = 0.0;
        foreach (var (index, column) in nuisance.Concat(tested).Index())
        {
            var rest = GramSchmidt.Residual(column, basis);
            length = Vectors.Normalize(rest);
            if (length > Dependent * Vectors.Norm(column))
            {
                basis.Add(rest);
            }
            else if (index >= nuisance.Length)
            {
                return null;
            }
        }

        return (Matrix.FromRows(basis), 1 / length);
    }
}
