using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Tables;

/// <summary>The tables of the stimulus and of the tests against it.</summary>
internal static class StimulusTables
{
    public static IEnumerable<Table> All(CohortResult result) =>
        result.Stimulus is { } stimulus
            ? [Correlations(stimulus, result.Names), Features(stimulus, result.Names), Group(stimulus)]
            : [];

    public static Table Group(StimulusEvidence stimulus)
    {
        var rows = stimulus.Group.Select(
            object?[] (pair) =>
                [
                    pair.Component,
                    stimulus.Features[pair.Feature],
                    pair.Test.MeanR,
                    pair.Test.Agreeing,
                    pair.Test.PCorrected,
                    pair.Significant,
                ]
        );
        return new(["component", "feature", "mean_r", "agreeing_subjects", "p_corrected", "significant"], rows)
        {
            Name = "stimulus_group",
        };
    }

    private static Table Correlations(StimulusEvidence stimulus, string[] names)
    {
        var rows = stimulus.Pairs.Select(
            object?[] (pair) =>
                [
                    names[pair.Subject],
                    pair.Component,
                    stimulus.Features[pair.Feature],
                    pair.R,
                    pair.Threshold,
                    pair.Significant,
                    pair.P,
                ]
        );
        return new(["subject", "component", "feature", "r", "threshold", "significant", "p_value"], rows)
        {
            Name = "correlations",
        };
    }

    private static Table Features(StimulusEvidence stimulus, string[] names)
    {
        var rows =
            from subject in stimulus.Values.Index()
            from frame in subject.Item.Frames.Index()
            from feature in stimulus.Features.Index()
            select new object?[]
            {
                names[subject.Index],
                frame.Item,
                feature.Item,
                subject.Item.Values[frame.Index, feature.Index],
            };
        return new(["subject", "frame", "feature", "value"], rows) { Name = "features" };
    }
}
