using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

internal enum CohortMethod
{
    FdcNtd,
    Rhythms,
}

internal enum SubjectScale
{
    Subject,
    None,
}

internal sealed record CohortModelSettings
{
    [Setting(
        "\"rhythms\" finds whole rhythms in real people, and needs no other setting. \"fdc-ntd\" is the recipe of "
            + "Wang et al. 2020. By default rhythms with [design] or [contrasts], and otherwise fdc-ntd.",
        Example = "\"rhythms\""
    )]
    public CohortMethod? Method { get; init; }

    [Setting(
        "A cohort's results folder, whose shared maps and spectra are held fixed and whose "
            + "preprocessing is taken over.",
        IsPath = true,
        Example = "\"first-sample/results\""
    )]
    public string? From { get; init; }

    [Setting(
        "Components of a subject, shared ones included: a number, a list in the order that polyad check prints "
            + "the subjects, or \"auto\" to choose them by replication for rhythms, and by R-D MDL for fdc-ntd.",
        Min = 1,
        Max = 1000
    )]
    public AutoOr<int> Rank { get; init; } = new([]);

    [Setting(
        "The most that rank = \"auto\" may choose. By default 12 for rhythms and 50 for fdc-ntd.",
        Min = 1,
        Max = 1000,
        Example = "12"
    )]
    public int? MaxRank { get; init; }

    [Setting(
        "For fdc-ntd: the components that all subjects have in common, from 0 to the least rank. It is a "
            + "number, [maps, spectra], or \"auto\" to count them from separate fits.",
        Min = 0
    )]
    public AutoOr<int> Shared { get; init; } = new([]);

    [Setting(
        "For fdc-ntd: \"subject\" weights every subject equally; with \"none\", as in the paper, subjects with "
            + "more power count for more."
    )]
    public SubjectScale Scale { get; init; }

    [Setting(
        "Random starts; the one with the least error is kept. By default 6 for rhythms and 1 for fdc-ntd.",
        Min = 1,
        Max = 10_000,
        Example = "6"
    )]
    public int? Starts { get; init; }

    [Setting("A start ends when its fit changes by less than this in a sweep, on average over ten.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-6;

    [Setting("The most sweeps of a start. With tolerance = 0 and accelerate = false, exactly this many.", Min = 1)]
    public int MaxIterations { get; init; } = 1000;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("Extrapolate between sweeps, and begin a large fit on compressed tensors. It is usually far quicker.")]
    public bool Accelerate { get; init; } = true;

    /// <summary>The keys that fitting reads, and that a model with fixed factors has no use for.</summary>
    public static string[] FittingKeys =>
        ["rank", "max_rank", "shared", "scale", "starts", "tolerance", "max_iterations", "accelerate"];

    public int MostRank() => MaxRank ?? (Method == CohortMethod.Rhythms ? 12 : 50);

    public void RefuseIdleMaxRank()
    {
        if (!Rank.IsAuto() && MostRank() != (this with { MaxRank = null }).MostRank())
        {
            throw new InputException($"model.max_rank = {MaxRank} applies only when model.rank = \"auto\". Remove it.");
        }
    }

    public int StartCount() => Starts ?? (Method == CohortMethod.Rhythms ? 6 : 1);
}
