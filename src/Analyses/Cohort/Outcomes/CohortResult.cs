using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Rhythms;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Cohort.Outcomes;

/// <summary>A finished cohort study: the kept run, and everything found out about it.</summary>
internal sealed record CohortResult
{
    public required CohortStudy Study { get; init; }

    public required CohortData Data { get; init; }

    public required Anatomy Anatomy { get; init; }

    public required ModelSize Size { get; init; }

    public required CpSolution Solution { get; init; }

    public required CohortModel Model { get; init; }

    /// <summary>Of the subjects' tensors.</summary>
    public required double[] Norms { get; init; }

    public required SharedComponent[] Components { get; init; }

    public required SubjectFit[] Subjects { get; init; }

    public required MapClusters Maps { get; init; }

    /// <summary>For each cluster of maps.</summary>
    public required ClusterActivity[] Activities { get; init; }

    public required CohortDesign Design { get; init; }

    /// <summary>Null when nothing is shared, or entries are missing.</summary>
    public required Amplitudes? Amplitudes { get; init; }

    public required ContrastResult[] Contrasts { get; init; }

    public RhythmSearch? Search { get; init; }

    public StimulusEvidence? Stimulus { get; init; }

    public Stability? Stability { get; init; }

    /// <summary>For each of <see cref="CohortModel.CommonAxes"/>' components.</summary>
    public double[]? SplitHalf { get; init; }

    public Recovery? Recovery { get; init; }

    public string[] Names => Data.Names;

    /// <summary>
    /// The congruences across runs: of the shared components, or of every component if none is shared.
    /// </summary>
    public double[] Similarities() =>
        Components.Length > 0
            ? [.. Components.Select(component => component.Similarity!.Value)]
            : [.. Stability!.Similarity.SelectMany(subject => subject)];

    /// <summary>A time course over the subject's root mean square frame, so that subjects can be compared.</summary>
    public double[] RelativeCourse(int subject, int component)
    {
        var course = Model.Subjects[subject].Time.Column(component);
        var scale = Norms[subject] > 0 ? Math.Sqrt(course.Length) / Norms[subject] : 0;
        return [.. course.Select(value => value * scale)];
    }

    /// <summary>
    /// Pairs of rhythms that lie close in frequency and place, though not so close that they were joined.
    /// </summary>
    public IEnumerable<(SharedComponent First, SharedComponent Second, double R)> Neighbours()
    {
        const double SimilarMaps = 0.7;
        return from first in Components
            from second in Components.Skip(first.Number + 1)
            where first.Kind == ComponentKind.Rhythm && second.Kind == ComponentKind.Rhythm
            where Slices.AreNeighbours(first.PeakFrequency, second.PeakFrequency)
            let r = Correlation.Pearson(first.Map, second.Map)
            where r >= SimilarMaps
            select (first, second, r);
    }

    /// <summary>Whether MDL found signal in nearly every dimension of a subject's tensor.</summary>
    public bool RankSaturates(int subject) =>
        ModelSize.Saturates(Size.RankEvidence![subject], Data.Subjects[subject].Tensor.Shape);

    /// <summary>Whether the planted response is among the clusters of interest; null when none was planted.</summary>
    public bool? ResponseFound() =>
        Recovery?.ResponseMap is null
            ? null
            : Maps.Clusters.Any(cluster => cluster.OfInterest && Recovery.IsResponse(cluster.Map));

    /// <summary>The runs in which it is; null when none was planted or there is only one run.</summary>
    public int? ResponseOccurrences()
    {
        if (Recovery?.ResponseMap is null || Stability is null)
        {
            return null;
        }

        var responses = Stability.Clusters.Where(cluster => Recovery.IsResponse(cluster.Map));
        return responses.SelectMany(cluster => cluster.Occurrences).DistinctBy(seen => seen.Run).Count();
    }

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
            ("significant_subjects", Stimulus?.Responders.Length),
            ("clusters_of_interest", Stimulus is null ? null : Maps.Clusters.Count(cluster => cluster.OfInterest)),
            ("response_found", ResponseFound() is { } found ? Convert.ToInt32(found) : null),
            ("similarity", Stability?.Similarity.Average(subject => subject.Average())),
            ("split_half", SplitHalf?.Average()),
            ("components", Search?.Slices.Length),
            .. Contrasts.Select(contrast =>
                ($"p_{contrast.Plan.Name}", contrast.Ranked.FirstOrDefault()?.Test!.PCorrected)
            ),
        ];
        return new(
            scores
                .Where(score => score.Value is not null)
                .Select(score => KeyValuePair.Create(score.Name, score.Value!.Value))
        );
    }
}
