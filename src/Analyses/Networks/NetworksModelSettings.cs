using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Studies;

namespace Polyad.Analyses.Networks;

internal enum NetworksMethod
{
    Srscpd,
    Als,
}

internal sealed record NetworksModelSettings
{
    [Setting("\"srscpd\" adds one network at a time; \"als\", the baseline, fits all at once from random starts.")]
    public NetworksMethod Method { get; init; }

    [Setting(
        "Networks in a session: a number, one for each session, or \"auto\" to choose by core consistency. "
            + "By default \"auto\", or as many as were simulated.",
        Min = 1,
        Max = 100,
        Example = "5"
    )]
    public AutoOr<int>? Rank { get; init; }

    [Setting("The highest rank that \"auto\" tries.", Min = 1, Max = 100)]
    public int MaxRank { get; init; } = 8;

    [Setting(
        "Keeps each network to few channels: the fraction of the L1 penalty that would zero all of them.",
        Min = 0,
        Max = 0.99
    )]
    public double Sparsity { get; init; }

    [Setting("Smooths each spectrum: the weight of its squared first differences.", Min = 0, Max = 1e6)]
    public double Smoothness { get; init; }

    [Setting(
        "Random starts, of which the best is kept: of the whole model for als, and of each new network for srscpd.",
        Min = 1,
        Max = 10_000
    )]
    public int Starts { get; init; } = 1;

    [Setting("A fit ends when a sweep changes every factor by less than this fraction.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-5;

    [Setting("The most sweeps at each rank.", Min = 1)]
    public int MaxIterations { get; init; } = 100;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("Extrapolate between sweeps, and begin a large fit on compressed tensors. It is usually far quicker.")]
    public bool Accelerate { get; init; } = true;

    /// <summary>For blocks stored as time x channel x frequency.</summary>
    public CpProblem Problem(int blocks, int rank, bool hasMissing) =>
        CpProblem.OfStretches(blocks, 3, rank) with
        {
            Penalties = [new(), new(Sparsity: Sparsity), new(Smoothness: Smoothness)],
            StopOnFactorChange = true,
            HasMissing = hasMissing,
            Accelerate = Accelerate,
            Tolerance = Tolerance,
            MaxIterations = MaxIterations,
        };
}
