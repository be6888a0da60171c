using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Cohort.Tables;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The clusters of shared maps in the kept run: Figs. 7-9 and Table 1 of Wang et al. (2020).</summary>
internal sealed class ClusterPages(CohortResult result)
{
    public const int MostCards = 6;

    private const int MostLeavesNamed = 20;

    private readonly MapClusters maps = result.Maps;
    private readonly StimulusEvidence? stimulus = result.Stimulus;
    private readonly Sketch sketch = new(result);
    private readonly Plots plots = new(result.Data);

    public void Write(Report report)
    {
        if (maps.Clusters.Length == 0 || result.Study.FindsRhythms)
        {
            return;
        }

        var activities = result.Activities;
        int[] shown =
        [
            .. Enumerable
                .Range(0, maps.Clusters.Length)
                .Where(cluster => stimulus is null || maps.Clusters[cluster].OfInterest),
        ];

        var rule = stimulus is null
            ? "With no stimulus, spectrograms and band counts take in every subject's components."
            : "A cluster is of interest when one of its components follows the stimulus in more than half of the "
                + "subjects. Spectrograms and band counts take in only those components.";
        var section = report.Section(
            "Clusters of shared maps",
            $"Similar maps are grouped: {Words.Count(maps.Explained.Length, "map")} into "
                + $"{Words.Count(maps.Clusters.Length, "cluster")}, as many as the principal components that hold 99% "
                + $"of their variance. {rule}"
                + (shown.Length > MostCards ? $" The first {Words.Number(MostCards)} are drawn." : "")
        );
        section.Figures(maps.Tree.Length == 0 ? [] : [Variance(), Dendrogram(), Likeness()]);
        section.Table(ClusterTables.Clusters(result) with { Caption = Caption() });
        foreach (var number in shown.Take(MostCards))
        {
            var cluster = maps.Clusters[number];
            var evidence = stimulus is null ? "" : $" It follows {sketch.Evidence(cluster.Components)}.";
            section.Panel(
                $"Cluster {Words.Number(number)}: {sketch.Place(cluster.Map)}",
                $"Made of {Sketch.Numbered("component", cluster.Components)}.{evidence}",
                plots.Cluster(cluster.Map, activities[number])
            );
        }
    }

    private string Caption() =>
        Words.Paragraph(
            maps.Clusters.Any(cluster => cluster.Components.Length > 1)
                ? "Within r is the correlation between a cluster's maps."
                : null,
            result.Activities.Any(activity => activity.BandCounts.Sum() > 0)
                ? "The last columns count components by the band in which their spectrum is highest, peak or not."
                : null
        );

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
        var clusters = new Cells("Cluster", [.. maps.Clusters.Select((_, number) => Words.Number(number))]);
        return new HeatMap(
            "Between the clusters' mean maps",
            clusters,
            clusters,
            new Axis("r") { Min = -1, Max = 1 },
            maps.Likeness()
        );
    }
}
