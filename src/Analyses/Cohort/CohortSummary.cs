using System.ComponentModel;
using System.Text.Json.Serialization;
using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Numerics;
using Polyad.Numerics.Spectra;

namespace Polyad.Analyses.Cohort;

/// <summary>A cohort's fields of summary.json.</summary>
internal sealed record CohortSummary
{
    [Description("One minus the relative error; the mean of all subjects.")]
    public required double Fit { get; init; }

    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    [Description("How many maps and how many spectra all subjects have in common.")]
    public required int[] Shared { get; init; }

    public required CohortMethod Method { get; init; }

    [Description("The shared components, in the order of the factors' columns.")]
    public required ComponentSummary[] Components { get; init; }

    [Description("For each contrast and shared component.")]
    public required EffectSummary[] Contrasts { get; init; }

    public required SubjectSummary[] Subjects { get; init; }

    public required ClusterSummary[] Clusters { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StimulusSummary? Stimulus { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StabilitySummary? Stability { get; init; }

    [Description("With planted or known components, where there are any.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Congruence { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ResponseSummary? Response { get; init; }

    public static CohortSummary Of(CohortResult result)
    {
        string[] Named(int[] subjects) => [.. subjects.Select(subject => result.Names[subject])];
        return new CohortSummary
        {
            Fit = result.Solution.Fit,
            Iterations = result.Solution.FitHistory.Length,
            Stop = result.Solution.Stop,
            Shared = [result.Model.Shared.Channel, result.Model.Shared.Frequency],
            Method = result.Study.Model.Method!.Value,
            Components = [.. result.Components.Select(ComponentSummary.Of)],
            Contrasts =
            [
                .. result.Contrasts.SelectMany(contrast =>
                    contrast.Effects.Select(effect => EffectSummary.Of(contrast.Plan.Name, effect))
                ),
            ],
            Subjects =
            [
                .. result.Data.Subjects.Select(
                    (subject, index) =>
                        new SubjectSummary(
                            subject.Name,
                            subject.Tensor.Shape,
                            result.Size.Ranks[index],
                            result.Subjects[index].Fit
                        )
                ),
            ],
            Clusters =
            [
                .. result.Maps.Clusters.Select(cluster => new ClusterSummary(
                    cluster.Components,
                    Named(cluster.Subjects),
                    cluster.OfInterest
                )),
            ],
            Stimulus = result.Stimulus is { } stimulus ? new(stimulus.Features, Named(stimulus.Responders)) : null,
            Stability = result.Stability is { } stability ? StabilitySummary.Of(stability, result) : null,
            Congruence = result.Recovery?.Congruence,
            Response = result.ResponseFound() is { } found ? new(found, result.ResponseOccurrences()) : null,
        };
    }
}

internal sealed record ComponentSummary(
    [property: Description("A rhythm only if the data have a peak there, above their 1/f background.")]
        ComponentKind Kind,
    string PeakChannel,
    double PeakFrequency,
    [property: Description("Its congruence between halves of the cohort, from 0 to 1; null if none were fitted.")]
        double? Replication,
    [property: Description("Of its peak, corrected over components.")] double? PValue
)
{
    public static ComponentSummary Of(SharedComponent component) =>
        new(
            component.Kind,
            component.PeakChannel,
            component.PeakFrequency,
            component.Replication,
            component.Peak?.PValue
        );
}

internal sealed record EffectSummary(
    string Name,
    int Component,
    [property: Description("A ratio of amplitudes, or a difference in hertz; null for an F test.")] double Effect,
    double? PValue,
    [property: Description("Corrected over the contrast's components.")] double? PCorrected,
    bool Significant
)
{
    public static EffectSummary Of(string name, ComponentEffect effect) =>
        new(name, effect.Component, effect.Effect, effect.Test?.PValue, effect.Test?.PCorrected, effect.IsSignificant);
}

internal sealed record SubjectSummary(string Name, int[] Shape, int Rank, double Fit);

internal sealed record ClusterSummary(int[] Components, string[] Subjects, bool OfInterest);

internal sealed record StimulusSummary(string[] Features, string[] SignificantSubjects);

internal sealed record ResponseSummary(bool Found, int? Occurrences);

internal sealed record RecurringSummary(int Occurrences, int? Cluster, string Peak, double BetweenR);

internal sealed record StabilitySummary(
    int Runs,
    int Kept,
    double MeanFit,
    RecurringSummary[] Clusters,
    double[] Similarity,
    double[]? SplitHalf
)
{
    public static StabilitySummary Of(Stability stability, CohortResult result) =>
        new(
            stability.Runs.Length,
            stability.Kept,
            stability.Spread(run => run.Fit).Mean,
            [
                .. stability.Clusters.Select(cluster => new RecurringSummary(
                    cluster.Occurrences.Length,
                    stability.KeptCluster(cluster),
                    result.Anatomy.PeakChannel(cluster.Map),
                    cluster.BetweenMean
                )),
            ],
            [.. result.Components.Select(component => component.Similarity!.Value)],
            result.SplitHalf
        );
}
