using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Tucker;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decompose;

internal enum DecomposeMethod
{
    Cp,
    Srscpd,
    Tucker,
    Hosvd,
    RhoPca,
}

internal sealed record DecomposeModelSettings
{
    [Setting(
        "cp and srscpd give a sum of components; tucker and hosvd a small core with a basis for each axis; "
            + "rho-pca one penalised component at a time."
    )]
    public DecomposeMethod Method { get; init; }

    [Setting(
        "The number of components; for tucker and hosvd also one for each axis. "
            + "\"auto\" chooses by the error on hidden entries.",
        Min = 1,
        Max = 100_000
    )]
    public AutoOr<int> Rank { get; init; } = new([]);

    [Setting("The highest rank that \"auto\" tries.", Min = 1, Max = 1000)]
    public int MaxRank { get; init; } = 10;

    [Setting("For cp and srscpd at a given rank: test the components on hidden entries, as \"auto\" always does.")]
    public bool Validate { get; init; }

    [Setting("For cp and srscpd: allow no negative entry in any factor.")]
    public bool Nonnegative { get; init; }

    [Setting(
        "The fraction of the L1 penalty that would zero a column. "
            + "In the table form, rho-pca takes lists and chooses by BIC.",
        Min = 0,
        Max = 0.99
    )]
    public AxisValues Sparsity { get; init; } = new([0]);

    [Setting(
        "The weight of a column's squared first differences. "
            + "In the table form, rho-pca takes lists and chooses by BIC.",
        Min = 0,
        Max = 1e6
    )]
    public AxisValues Smoothness { get; init; } = new([0]);

    [Setting(
        "Random starts, of which the best is kept: of the whole model for cp, "
            + "and of each new component for srscpd and rho-pca.",
        Min = 1,
        Max = 10_000
    )]
    public int Starts { get; init; } = 1;

    [Setting(
        "A fit ends when a sweep changes it by less than this; "
            + "in cp and srscpd with a penalty, when it changes the factors by less.",
        Min = 0,
        Max = 1
    )]
    public double Tolerance { get; init; } = 1e-6;

    [Setting("The most sweeps of a fit.", Min = 1)]
    public int MaxIterations { get; init; } = 1000;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("For cp and srscpd: extrapolate between sweeps, and begin a large fit on a compressed tensor.")]
    public bool Accelerate { get; init; } = true;

    public bool IsCp() => Method is DecomposeMethod.Cp or DecomposeMethod.Srscpd;

    public bool HasCore() => Method is DecomposeMethod.Tucker or DecomposeMethod.Hosvd;

    public bool AllowsMissing() => Method is not (DecomposeMethod.Hosvd or DecomposeMethod.RhoPca);

    public bool HidesEntries() => Rank.IsAuto() || Validate;

    public int HighestRank() => Rank.IsAuto() ? MaxRank : Rank.Values.Max();

    public string[] UnusedKeys() =>
        MethodKeys.Unused(
            (IsCp(), ["validate", "nonnegative", "accelerate"]),
            (!HasCore(), ["sparsity", "smoothness", "starts"]),
            (Method != DecomposeMethod.Hosvd, ["tolerance", "max_iterations"])
        );

    /// <summary>
    /// For each axis as blocks store it, its penalty, or for rho-pca several to choose from, the weakest first.
    /// </summary>
    public AxisPenalty[][] Penalties(SubjectTensor tensor)
    {
        var axes = TensorAxes.Names(tensor);
        var sparsity = Sparsity.For("model.sparsity", axes);
        var smoothness = Smoothness.For("model.smoothness", axes);
        if (IsCp() && sparsity.Concat(smoothness).Any(values => values.Length > 1))
        {
            var key = sparsity.Any(values => values.Length > 1) ? "model.sparsity" : "model.smoothness";
            throw new InputException(
                $"{key} lists several values for one axis, which only rho-pca can choose from. "
                    + "Give one, or list the tables under [sweep]."
            );
        }

        return [.. tensor.StoredOrder().Select(axis => Combinations(axis).ToArray())];

        IEnumerable<AxisPenalty> Combinations(int axis) =>
            from sparse in sparsity[axis].Order()
            from smooth in smoothness[axis].Order()
            select new AxisPenalty(sparse, smooth);
    }

    public CpProblem CpProblem(SubjectTensor tensor, int blocks, int rank) =>
        Numerics.Cp.CpProblem.OfStretches(blocks, tensor.Shape.Length, rank) with
        {
            Nonnegative = Nonnegative,
            Penalties = [.. Penalties(tensor).Select(candidates => candidates[0])],
            HasMissing = tensor.Missing > 0,
            Accelerate = Accelerate,
            Tolerance = Tolerance,
            MaxIterations = MaxIterations,
        };

    /// <param name="chosen">What "auto" tries, which short axes cannot follow beyond their length.</param>
    public TuckerProblem TuckerProblem(SubjectTensor tensor, int? chosen)
    {
        var given = Rank.Values;
        var axes = TensorAxes.Names(tensor);
        if (given.Length > 1 && given.Length != axes.Length)
        {
            throw new InputException(
                $"model.rank has {given.Length} values for the axes {Words.List(axes, 12)}. "
                    + "Give one for each, or one for all."
            );
        }

        int[] ranks =
        [
            .. tensor.Shape.Select(
                (length, axis) => chosen is { } rank ? Math.Min(rank, length) : given[axis % given.Length]
            ),
        ];
        var over = Enumerable.Range(0, axes.Length).FirstOrDefault(axis => ranks[axis] > tensor.Shape[axis], -1);
        if (over >= 0)
        {
            throw new InputException(
                $"model.rank asks for {ranks[over]} on the axis {StudyValue.Quote(axes[over])} of {tensor.Name}, "
                    + $"which has only {tensor.Shape[over]} entries. "
                    + $"Give a rank for each axis, at most [{string.Join(", ", tensor.Shape)}]."
            );
        }

        return new([.. tensor.StoredOrder().Select(axis => ranks[axis])])
        {
            MaxIterations = Method == DecomposeMethod.Hosvd ? 0 : MaxIterations,
            Tolerance = Tolerance,
            HasMissing = tensor.Missing > 0,
        };
    }
}
