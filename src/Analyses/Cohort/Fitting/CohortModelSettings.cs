using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

internal enum CohortMethod
{
    FdcNtd,
}

internal enum SubjectScale
{
    Subject,
    None,
}

internal sealed record CohortModelSettings
{
    [Setting("The coupled nonnegative decomposition of Wang et al. 2020. Equal ranks make it their baseline, LCPTD.")]
    public CohortMethod Method { get; init; }

    [Setting(
        "Components of a subject: a number, a list with one for each subject, or \"auto\" to estimate them by R-D MDL.",
        Min = 1,
        Max = 1000
    )]
    public AutoOr<int> Rank { get; init; } = new([]);

    [Setting("The most that rank = \"auto\" may choose.", Min = 1, Max = 1000)]
    public int MaxRank { get; init; } = 50;

    [Setting(
        "Components that all subjects have in common: a number, [channel, frequency], or \"auto\" to count them from separate fits.",
        Min = 0
    )]
    public AutoOr<int> Shared { get; init; } = new([]);

    [Setting(
        "\"subject\" weights every subject equally; with \"none\", as in the paper, subjects with more power count for more."
    )]
    public SubjectScale Scale { get; init; }

    [Setting("Random starts; the one with the least error is kept.", Min = 1, Max = 10_000)]
    public int Starts { get; init; } = 1;

    [Setting("A start ends when its fit changes by less than this in a sweep, on average over ten.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-6;

    [Setting("The most sweeps of a start.", Min = 1)]
    public int MaxIterations { get; init; } = 1000;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("Extrapolate between sweeps, which usually needs far fewer of them.")]
    public bool Accelerate { get; init; } = true;
}
