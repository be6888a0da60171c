using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Reports;
using Polyad.Signals.TimeFrequency;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Tables;

/// <summary>The tables of clusters of maps, in the kept run and across runs.</summary>
internal static class ClusterTables
{
    public static IEnumerable<Table> All(CohortResult result)
    {
        if (result.Maps.Clusters.Length > 0)
        {
            yield return Clusters(result);
        }

        if (result.Maps.Clusters.Length > 0 && result.Stimulus is not null)
        {
            yield return Contributors(result);
        }

        if (result.Stability is { } stability)
        {
            yield return Runs(stability, isTested: result.Stimulus is not null);
            yield return Occurrences(stability, isTested: result.Stimulus is not null);
        }

        if (result.Stability is { Clusters.Length: > 0 })
        {
            yield return Recurring(result.Stability, result);
        }
    }

    public static Table Clusters(CohortResult result)
    {
        var activities = result.Activities;
        int[] bands =
        [
            .. Enumerable
                .Range(0, activities[0].BandCounts.Length)
                .Where(band => activities.Any(activity => activity.BandCounts[band] > 0)),
        ];
        string[] tested = result.Stimulus is null ? [] : ["subjects", "of_interest"];
        var rows = result.Maps.Clusters.Select(
            object?[] (cluster, number) =>
                [
                    number,
                    result.Anatomy.PeakChannel(cluster.Map),
                    string.Join(' ', cluster.Components),
                    cluster.WithinMean,
                    cluster.WithinSd,
                    .. new object?[] { cluster.Subjects.Length, cluster.OfInterest }.Take(tested.Length),
                    .. bands.Select(band => activities[number].BandCounts[band]),
                ]
        );
        string[] columns =
        [
            "cluster",
            "peak",
            "components",
            "within_r",
            "within_r_sd",
            .. tested,
            .. bands.Select(band => Bands.Names[band]),
        ];
        return new(columns, rows) { Name = "clusters" };
    }

    public static Table Recurring(Stability stability, CohortResult result)
    {
        string[] contributors = result.Stimulus is null ? [] : ["mean_subjects"];
        var rows = stability.Clusters.Select(
            object?[] (cluster, number) =>
                [
                    number,
                    result.Anatomy.PeakChannel(cluster.Map),
                    stability.KeptCluster(cluster),
                    cluster.Occurrences.Length,
                    .. contributors.Select(_ => cluster.Mean(seen => seen.Subjects)),
                    cluster.Mean(seen => seen.WithinMean),
                    cluster.Mean(seen => seen.WithinSd),
                    cluster.BetweenMean,
                    cluster.BetweenSd,
                ]
        );
        string[] columns =
        [
            "recurring_cluster",
            "peak",
            "kept_cluster",
            "occurrences",
            .. contributors,
            "within_r",
            "within_r_sd",
            "between_r",
            "between_r_sd",
        ];
        return new(columns, rows) { Name = "stability" };
    }

    private static Table Contributors(CohortResult result)
    {
        var rows =
            from cluster in result.Maps.Clusters.Index()
            from subject in result.Names.Index()
            select new object?[] { cluster.Index, subject.Item, cluster.Item.Subjects.Contains(subject.Index) };
        return new(["cluster", "subject", "contributes"], rows) { Name = "cluster_subjects" };
    }

    private static Table Runs(Stability stability, bool isTested)
    {
        var rows = stability.Runs.Select(
            object?[] (run, number) =>
                [
                    number,
                    number == stability.Kept,
                    run.Objective,
                    run.RelativeError,
                    run.Fit,
                    run.Iterations,
                    SettingType.Word(run.Stop),
                    isTested ? run.Responders : null,
                    run.Clusters,
                    isTested ? run.OfInterest : null,
                ]
        );
        string[] columns =
        [
            "run",
            "kept",
            "objective",
            "relative_error",
            "fit",
            "iterations",
            "stop",
            "significant_subjects",
            "clusters",
            "clusters_of_interest",
        ];
        return new(columns, rows) { Name = "runs" };
    }

    private static Table Occurrences(Stability stability, bool isTested)
    {
        var rows = stability.Clusters.SelectMany(
            (cluster, number) =>
                cluster.Occurrences.Select(
                    object?[] (seen) =>
                        [
                            number,
                            seen.Run,
                            seen.Cluster,
                            seen.Components,
                            isTested ? seen.Subjects : null,
                            seen.WithinMean,
                            seen.WithinSd,
                            seen.Between,
                        ]
                )
        );
        string[] columns =
        [
            "recurring_cluster",
            "run",
            "cluster",
            "components",
            "subjects",
            "within_r",
            "within_r_sd",
            "between_r",
        ];
        return new(columns, rows) { Name = "occurrences" };
    }
}
