using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Seizures;
using Polyad.Studies;

namespace Polyad.Analyses.Seizures;

internal sealed record SeizureModelSettings
{
    [Setting("How each edge is reduced to a few numbers before clustering.")]
    public ReductionMethod Method { get; init; }

    [Setting(
        "The number of components, or \"auto\" to choose it by leaving one seizure out. By default 4.",
        Min = 1,
        Example = "4"
    )]
    public AutoOr<int>? Rank { get; init; }

    [Setting(
        "For hossvd and ssvd: [γ1, γ2] on edges and times, or \"auto\". A larger γ1 keeps fewer edges. By "
            + "default [1, 1]; in a simulation, [0.1, 4] for hossvd and [0.1, 1] for ssvd.",
        Min = 0,
        Example = "[1, 1]"
    )]
    public AutoOr<double>? Sparsity { get; init; }

    [Setting(
        "The groups of edges, the background included. By default 5, and 4 in a simulation.",
        Min = 2,
        Max = 100,
        Example = "5"
    )]
    public int? Clusters { get; init; }

    [Setting(
        "A time before the seizures, on the clock of the results. Stages are rises or falls from its level. "
            + "Without it, each is set against all other times.",
        Example = "[-40, -10]"
    )]
    public Interval? Baseline { get; init; }

    [Setting(
        "For hossvd, ssvd, nncp and nmf: the best of this many starts is kept. "
            + "By default 16 for hossvd, and otherwise 1.",
        Min = 1,
        Max = 10_000,
        Example = "16"
    )]
    public int? Starts { get; init; }

    [Setting(
        "When to stop. For hossvd and mhooi the weights' turn in degrees, 0.001 by default; "
            + "otherwise a relative change, 1e-6 (1e-4 for nmf).",
        Min = 0,
        Example = "0.001"
    )]
    public double? Tolerance { get; init; }

    [Setting(
        "By default 30 rounds for hossvd and mhooi, and 1000 sweeps for ssvd, nncp and nmf.",
        Min = 1,
        Example = "30"
    )]
    public int? MaxIterations { get; init; }

    [Setting("How tensors are stored and multiplied.")]
    public Precision Precision { get; init; }

    [Setting("For nncp and nmf: extrapolate between sweeps, and begin a large fit on a compressed tensor.")]
    public bool Accelerate { get; init; } = true;

    public bool HasRank() => Method is not (ReductionMethod.Mean or ReductionMethod.Direct);

    public bool IsSparse() => Method is ReductionMethod.Hossvd or ReductionMethod.Ssvd;

    public bool IsNonnegative() => Method is ReductionMethod.Nncp or ReductionMethod.Nmf;

    public bool HasStarts() => IsSparse() || IsNonnegative();

    public bool Iterates() => HasStarts() || Method is ReductionMethod.Mhooi;

    public bool Chooses() => Rank?.IsAuto() == true || Sparsity?.IsAuto() == true;

    public string[] UnusedKeys() =>
        MethodKeys.Unused(
            (HasRank(), ["rank"]),
            (IsSparse(), ["sparsity"]),
            (HasStarts() || Starts == 1, ["starts"]), // One start is what a method without random starts makes anyway.
            (IsNonnegative(), ["accelerate"]),
            (Iterates(), ["tolerance", "max_iterations"])
        );

    public int StartCount() => Starts ?? (Method == ReductionMethod.Hossvd ? 16 : 1);

    public string MethodName() =>
        Method switch
        {
            ReductionMethod.Hossvd => "HOsSVD",
            ReductionMethod.Mhooi => "mHOOI",
            ReductionMethod.Ssvd => "the sparse SVD",
            ReductionMethod.Svd => "the SVD",
            ReductionMethod.Nncp => "nonnegative CP",
            ReductionMethod.Nmf => "NMF",
            ReductionMethod.Mean => "the seizures' mean",
            _ => "no reduction",
        };
}
