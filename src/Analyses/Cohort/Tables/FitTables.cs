using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Tables;

/// <summary>The tables of components, frames and subjects.</summary>
internal static class FitTables
{
    public static IEnumerable<Table> All(CohortResult result) =>
        new[] { Components(result), Frames(result), Subjects(result), Recovery(result) }.OfType<Table>();

    public static Table Subjects(CohortResult result)
    {
        var rows = result.Subjects.Select(
            object?[] (fit, index) =>
                [
                    result.Names[index],
                    result.Data.Subjects[index].Files,
                    result.Data.Subjects[index].Frames,
                    result.Size.Ranks[index],
                    fit.Fit,
                    fit.Weight,
                    fit.FitsBadly,
                    fit.IsDominant,
                ]
        );
        return new(["subject", "files", "frames", "rank", "fit", "weight", "fits_badly", "dominates"], rows)
        {
            Name = "subjects",
        };
    }

    public static Table? Recovery(CohortResult result)
    {
        if (result.Recovery?.Parts is not { } parts)
        {
            return null;
        }

        var table = result.Study.Simulate is null
            ? new Table(
                ["known", "component", "congruence"],
                parts.Select(object?[] (part) => [part.Name, part.Component, part.Congruence])
            )
            : new Table(["subject", "congruence"], parts.Select(object?[] (part) => [part.Name, part.Congruence]));
        return table with { Name = "recovery" };
    }

    private static Table Components(CohortResult result)
    {
        var shared = result.Model.Shared;
        var rows = result.Model.Subjects.SelectMany(
            (subject, index) =>
                subject.Shares.Select(
                    object?[] (share, component) =>
                        [
                            result.Names[index],
                            component,
                            component < shared.Channel,
                            component < shared.Frequency,
                            share,
                            result.Anatomy.PeakChannel(subject.Channel.Column(component)),
                            result.Anatomy.PeakFrequency(subject.Frequency.Column(component)),
                            result.Stability?.Similarity[index][component],
                        ]
                )
        );
        string[] columns =
        [
            "subject",
            "component",
            "shared_map",
            "shared_spectrum",
            "share",
            "peak_channel",
            "peak_frequency",
            "similarity",
        ];
        return new(columns, rows) { Name = "components" };
    }

    private static Table Frames(CohortResult result)
    {
        var rows =
            from subject in result.Data.Subjects
            from frame in Enumerable.Range(0, subject.Frames)
            select new object?[] { subject.Name, frame, subject.Clock?.Runs[frame], subject.Clock?.Times[frame] };
        return new(["subject", "frame", "run", "time"], rows) { Name = "frames" };
    }
}
