using MathNet.Numerics.Statistics;
using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort;

/// <summary>A finished cohort study: the kept run, and everything found out about it.</summary>
internal sealed record CohortResult(
    CohortStudy Study,
    CohortData Data,
    TensorRef[] Tensors,
    ModelSize Size,
    CpSolution Solution,
    CohortModel Model,
    RunFindings Findings
)
{
    public AlignedStimulus[]? Stimulus { get; init; }

    public Stability? Stability { get; init; }

    /// <summary>For each of <see cref="CohortModel.CommonAxes"/>' components.</summary>
    public double[]? SplitHalf { get; init; }

    public Recovery? Recovery { get; init; }

    public string[] Names { get; } = [.. Data.Subjects.Select(subject => subject.Name)];

    public double[] Norms { get; } = [.. Tensors.Select(tensor => tensor.Norm())];

    /// <summary>Whether one of several parts of a whole is more than three times the mean of the others.</summary>
    public static bool Dominates(double portion, int parts) => parts > 1 && portion > 3 * (1 - portion) / (parts - 1);

    /// <summary>
    /// Each subject's part in the shared components, weighted as the fit weights it. All are 0 when nothing is shared.
    /// </summary>
    public double[] Influence()
    {
        double[] pulls =
        [
            .. Model.Subjects.Select(
                (subject, index) =>
                    subject.Shares.Take(Model.Shared.OnEither()).Sum()
                    * (
                        Study.Model.Scale == SubjectScale.None && Norms[index] > 0
                            ? Math.Pow(Norms[index] / Norms.Max(), 2)
                            : 1
                    )
            ),
        ];
        var total = pulls.Sum();
        return [.. pulls.Select(pull => total > 0 ? pull / total : 0)];
    }

    /// <summary>
    /// For each subject, whether its relative error is at least 0.1 and one half above the median subject's.
    /// </summary>
    public bool[] FitsBadly()
    {
        var usual = 1 - Solution.BlockFits.Median();
        return [.. Solution.BlockFits.Select(fit => 1 - fit > Math.Max(usual + 0.1, 1.5 * usual))];
    }

    /// <summary>Whether the planted response is among the clusters of interest; null when none was planted.</summary>
    public bool? ResponseFound() =>
        Recovery?.ResponseMap is null
            ? null
            : Findings.Maps.Clusters.Any(cluster => cluster.OfInterest && Recovery.IsResponse(cluster.Map));

    /// <summary>The runs in which it is; null when none was planted or there is only one run.</summary>
    public int? ResponseOccurrences() =>
        Recovery?.ResponseMap is null
            ? null
            : Stability
                ?.Clusters.Where(cluster => Recovery.IsResponse(cluster.Map))
                .SelectMany(cluster => cluster.Occurrences)
                .DistinctBy(seen => seen.Run)
                .Count();

    public OrderedDictionary<string, double> Scores()
    {
        (string Name, double? Value)[] scores =
        [
            ("fit", Solution.Fit),
            ("congruence", Recovery?.Congruence),
            ("iterations", Solution.FitHistory.Length),
            ("mean_rank", Size.RankEvidence is null ? null : Size.Ranks.Average()),
            ("shared_maps", Size.SharedEvidence is null ? null : Size.Shared.Channel),
            ("shared_spectra", Size.SharedEvidence is null ? null : Size.Shared.Frequency),
            ("significant_subjects", Stimulus is null ? null : Findings.Responders().Length),
            (
                "clusters_of_interest",
                Stimulus is null ? null : Findings.Maps.Clusters.Count(cluster => cluster.OfInterest)
            ),
            (
                "response_found",
                ResponseFound() is { } found
                    ? found
                        ? 1
                        : 0
                    : null
            ),
            ("similarity", Stability?.Similarity.Average(subject => subject.Average())),
            ("split_half", SplitHalf?.Average()),
        ];
        return new(
            scores
                .Where(score => score.Value is not null)
                .Select(score => KeyValuePair.Create(score.Name, score.Value!.Value))
        );
    }
}
