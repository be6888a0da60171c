using MathNet.Numerics.Statistics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Rhythms;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>
/// What either method, or an earlier fit, gives: solutions whose time factors run over the subjects' frames.
/// </summary>
internal sealed record CohortFit(ModelSize Size, CohortLayout Layout, Stored<CpSolution>[] Runs, int Kept)
{
    /// <summary>For each component that is shared on both axes, its congruence between halves of the cohort.</summary>
    public double[]? Replication { get; init; }

    /// <summary>How the rhythms were found; null for the other ways.</summary>
    public RhythmSearch? Search { get; init; }
}

/// <summary>How well the components of one rank agreed between halves of the cohort.</summary>
/// <param name="Worst">For each split, the congruence of the worst match.</param>
internal sealed record RankTrial(int Rank, double[] Worst)
{
    public const double Enough = 0.85;

    public double Typical => Worst.Median();

    public bool Replicates => Typical >= Enough;
}

/// <param name="Trials">None where the rank was given, or there are too few subjects to halve.</param>
/// <param name="Rank">That was fitted, before any slices were joined.</param>
/// <param name="Slices">For each component, how many were joined into it.</param>
/// <param name="MostRank">The highest that could have been tried.</param>
internal sealed record RhythmSearch(RankTrial[] Trials, int Rank, int[] Slices, int MostRank);
