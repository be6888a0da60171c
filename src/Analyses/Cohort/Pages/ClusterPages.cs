using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The clusters of shared maps in the kept run: Figs. 7-9 and Table 1 of Wang et al. (2020).</summary>
internal sealed class ClusterPages(CohortResult result, Sketch sketch, StimulusPages? stimulus)
{
    public const int MostCards = 6;

    private const int MostLeavesNamed = 20;

    private readonly MapClusters maps = result.Findings.Maps;

    public void Write(ResultWriter results)
    {
        if (maps.Clusters.Length == 0)
        {
            return;
        }

        ClusterActivity[] activities =
        [
            .. maps.Clusters.Select(cluster =>
                ClusterActivity.Of(cluster, result.Model, result.Findings, result.Norms, result.Data.Frequencies)
            ),
        ];
        int[] shown =
        [
            .. Enumerable
                .Range(0, maps.Clusters.Length)
                .Where(cluster => stimulus is null || maps.Clusters[cluster].OfInterest),
        ];
        if (stimulus is not null && result.Findings.Responders().Length > 0)
        {
            Conclude(results, shown, activities);
        }

        var rule = stimulus is null
            ? "With no stimulus, spectrograms and band counts take in every subject's components."
            : "A cluster is of interest when one of its components follows the stimulus in more than half of the subjects. "
                + "Spectrograms and band counts take in only those components.";
        var section = results.Report.Section(
            "Clusters of shared maps",
            $"Similar maps are grouped: {Words.Count(maps.Explained.Length, "map")} into {Words.Count(maps.Clusters.Length, "cluster")}, "
                + $"as many as the principal components that hold 99% of their variance. {rule}"
                + (shown.Length > MostCards ? $" The first {Words.Number(MostCards)} are drawn." : "")
        );
        section.Figures(maps.Tree.Length == 0 ? [] : [Variance(), Dendrogram(), Likeness()]);
        section.Table(Overview(activities));
        foreach (var number in shown.Take(MostCards))
        {
            var cluster = maps.Clusters[number];
            var evidence = stimulus is null ? "" : $" It follows {stimulus.Evidence(cluster.Components)}.";
            section.Panel(
                $"Cluster {Words.Number(number)}: {sketch.Place(cluster.Map)}",
                $"Made of {Sketch.Numbered("component", cluster.Components)}.{evidence}{BandSentence(activities[number], "subjects")}",
                sketch.ClusterFigures(cluster.Map, activities[number])
            );
        }

        if (stimulus is not null)
        {
            results.Table(
                "cluster_subjects",
                ["cluster", "subject", "contributes"],
                maps.Clusters.SelectMany(
                    (cluster, number) =>
                        result.Names.Select(
                            (name, subject) => new object?[] { number, name, cluster.Subjects.Contains(subject) }
                        )
                )
            );
        }
    }

    public static string BandSentence(ClusterActivity activity, string over) =>
        activity.BandCounts.Sum() == 0
            ? ""
            : $" Components by band, over {over}: {Sketch.BandCounts(activity.BandCounts)}.";

    private void Conclude(ResultWriter results, int[] ofInterest, ClusterActivity[] activities)
    {
        var uncorrected =
            result.Study.Stimulus?.Correction == Correction.None
                ? " At uncorrected thresholds chance alone can do that."
                : "";
        if (ofInterest.Length == 0)
        {
            results.Finding(
                "No cluster of shared maps follows the stimulus in more than half of the subjects, so none is of interest. "
                    + $"The most that any reaches is {Words.Count(maps.Clusters.Max(cluster => cluster.Subjects.Length), "subject")}."
            );
        }
        else if (ofInterest.Length > MostCards / 2)
        {
            results.Finding(
                $"{Words.Count(ofInterest.Length, "cluster")} of shared maps follow the stimulus in more than half of the subjects. "
                    + $"They peak at {Words.List(ofInterest.Select(number => sketch.Place(maps.Clusters[number].Map)))}.{uncorrected}"
            );
        }
        else
        {
            foreach (var number in ofInterest)
            {
                var cluster = maps.Clusters[number];
                var counts = activities[number].BandCounts;
                var most = counts.DefaultIfEmpty().Max();
                var band =
                    most == 0
                        ? ""
                        : $"{(most < counts.Sum() ? "most often " : "")}{Bands.Names[Array.IndexOf(counts, most)]} ";
                results.Finding(
                    $"Cluster {Words.Number(number)}, {band}at {sketch.Place(cluster.Map)}, is of interest: it follows the stimulus in "
                        + $"{Words.Number(cluster.Subjects.Length)} of {Words.Count(result.Names.Length, "subject")} "
                        + $"({stimulus!.Evidence(cluster.Components)}).{uncorrected}"
                );
            }
        }
    }

    private Table Overview(ClusterActivity[] activities)
    {
        int[] bands =
        [
            .. Enumerable
                .Range(0, activities[0].BandCounts.Length)
                .Where(band => activities.Any(activity => activity.BandCounts[band] > 0)),
        ];
        string[] tested = stimulus is null ? [] : ["subjects", "of_interest"];
        return new Table(
            [
                "cluster",
                "peak",
                "components",
                "within_r",
                "within_r_sd",
                .. tested,
                .. bands.Select(band => Bands.Names[band]),
            ],
            maps.Clusters.Select(
                object?[] (cluster, number) =>
                    [
                        number,
                        sketch.PeakChannel(cluster.Map),
                        string.Join(' ', cluster.Components),
                        cluster.WithinMean,
                        cluster.WithinSd,
                        .. new object?[] { cluster.Subjects.Length, cluster.OfInterest }.Take(tested.Length),
                        .. bands.Select(band => activities[number].BandCounts[band]),
                    ]
            )
        )
        {
            Name = "clusters",
            Caption = Words.Paragraph(
                maps.Clusters.Any(cluster => cluster.Components.Length > 1)
                    ? "Within r is the correlation between a cluster's maps."
                    : null,
                bands.Length > 0 ? "The last columns count components by band." : null
            ),
        };
    }

    private LinePlot Variance() =>
        new(
            "Variance of the maps",
            new Axis("Principal components"),
            new Axis("Variance held"),
            Series.Indexed("", maps.Explained, 1) with
            {
                Style = SeriesStyle.LineAndPoints,
            }
        )
        {
            Levels = [new Mark(MapClusters.VarianceKept, "99%")],
        };

    private LinePlot Dendrogram()
    {
        var leaves = maps.Tree.Length + 1;
        var x = new List<double>();
        var y = new List<double>();
        var order = new List<int>();
        Draw(2 * leaves - 2);
        var made = leaves - maps.Clusters.Length;
        double[] heights = [0, .. maps.Tree.Select(merge => merge.Distance)];
        return new LinePlot(
            "Complete linkage",
            new Axis("Component"),
            new Axis("1 − r"),
            new Series("", [.. x], [.. y])
        )
        {
            Levels = made < maps.Tree.Length ? [new Mark((heights[made] + heights[made + 1]) / 2, "cut")] : [],
            XNames = [.. order.Select(component => Words.Number(component))],
            Caption = leaves > MostLeavesNamed ? $"From the left, components {string.Join(", ", order)}." : "",
        };

        (double Place, double Height) Draw(int node)
        {
            if (node < leaves)
            {
                order.Add(node);
                return (order.Count - 1, 0);
            }

            var merge = maps.Tree[node - leaves];
            var left = Draw(merge.Left);
            var right = Draw(merge.Right);
            x.AddRange(left.Place, left.Place, right.Place, right.Place, double.NaN);
            y.AddRange(left.Height, merge.Distance, merge.Distance, right.Height, double.NaN);
            return ((left.Place + right.Place) / 2, merge.Distance);
        }
    }

    private HeatMap Likeness()
    {
        var means = Matrix.FromColumns([.. maps.Clusters.Select(cluster => cluster.Map)]);
        var clusters = new Cells("Cluster", [.. maps.Clusters.Select((_, number) => Words.Number(number))]);
        return new HeatMap(
            "Between the clusters' mean maps",
            clusters,
            clusters,
            new Axis("r") { Min = -1, Max = 1 },
            Correlation.OfColumns(means, means)
        );
    }
}
