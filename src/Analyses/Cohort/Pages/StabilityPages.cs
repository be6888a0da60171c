using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Tables;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Reports;
using Histogram = Polyad.Reports.Histogram;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>
/// What came back from run to run: Table 2 and Figs. 9-11 of Wang et al. (2020), and the agreement of halves.
/// </summary>
internal sealed class StabilityPages(CohortResult result, Stability stability)
{
    private const int MostPlotted = 12;

    private readonly bool tested = result.Stimulus is not null;
    private readonly Sketch sketch = new(result);
    private readonly Plots plots = new(result.Data);

    public void Write(Report report)
    {
        var runs = stability.Runs;

        var section = report.Section(
            "Stability",
            $"The fit was run {Words.Count(runs.Length, "time")} from new random starts, and run "
                + $"{Words.Number(stability.Kept)}, with the least error, is the one shown above. All runs see the "
                + "same data, so their agreement shows that a result does not depend on the start, not that it would "
                + "come back in other people. Only the halves of the cohort speak to that."
        );
        section.Table(
            new Table(
                ["Over the runs", "Mean", "SD", "Least", "Most"],
                [
                    Spread("Objective: squared error in the data's units", run => run.Objective),
                    Spread("Relative error, summed over subjects", run => run.RelativeError),
                    Spread("Fit", run => run.Fit),
                    Spread("Sweeps", run => run.Iterations),
                ]
            )
            {
                Caption = "The time that all fits took is seconds.fit in summary.json.",
            }
        );
        section.Figures(Fits(), Agreement());
        WriteClusters(section);

        object?[] Spread(string name, Func<RunScore, double> score)
        {
            var (mean, deviation, least, most) = stability.Spread(score);
            return [name, mean, deviation, least, most];
        }
    }

    /// <summary>The axis has some width, or runs that differ only by their tolerance would look scattered.</summary>
    private Histogram Fits()
    {
        // Unequal margins keep equal fits off the edge between two bins.
        const double Below = 0.001;
        const double Above = 0.0012;
        double[] fits = [.. stability.Runs.Select(run => run.Fit)];
        return new Histogram(
            "Fit of each run",
            new Axis("Fit") { Min = fits.Min() - Below, Max = fits.Max() + Above },
            fits
        )
        {
            Counted = "Runs",
        };
    }

    private BarPlot? Agreement()
    {
        double[] similarity = [.. result.Components.Select(component => component.Similarity!.Value)];
        string[] names = [.. similarity.Select((_, component) => Words.Number(component))];
        Bars[] halves = result.SplitHalf is { } agreement
            ? [new("Between halves", [.. agreement, .. Enumerable.Repeat(double.NaN, names.Length - agreement.Length)])]
            : [];
        Bars[] bars = [new("Across runs", similarity), .. halves];
        return names.Length == 0
            ? null
            : new BarPlot(
                "Agreement of each shared component",
                "Component",
                names,
                new Axis("Congruence") { Max = 1 },
                bars
            )
            {
                Width = FigureWidth.TwoThirds,
                Levels = [new Mark(Stability.Reproduced)],
                Caption =
                    "Across runs: map, spectrum and time course. Between halves: what is shared. Above the line counts "
                    + "as coming back.",
            };
    }

    /// <summary>Correlations that all round to 1 should look it.</summary>
    private static Axis Widened(Axis axis, double[][] values) =>
        axis.Max is null
            ? axis with
            {
                Min = Math.Min(0.9, values.SelectMany(cluster => cluster).Min() - 0.02),
                Max = 1.01,
            }
            : axis;

    private void WriteClusters(Section section)
    {
        if (stability.Clusters.Length == 0)
        {
            return;
        }

        var plotted = stability.Clusters.Take(MostPlotted).ToArray();
        string[] names =
        [
            .. plotted.Select((cluster, number) => $"{Words.Number(number)} {result.Anatomy.PeakChannel(cluster.Map)}"),
        ];
        section.Text(
            $"{(tested ? "Clusters of interest" : "All clusters")} were followed across runs by their mean maps, and "
                + "are numbered here by how often they recur."
        );
        const string Caption = "Within r correlates a cluster's maps in one run; between r, its mean maps in two runs.";
        section.Table(ClusterTables.Recurring(stability, result) with { Caption = Caption });
        var subjects = new Axis("Subjects") { Min = 0, Max = result.Names.Length };
        Figure[] figures =
        [
            .. new[]
            {
                tested ? Plot("Subjects who contribute, in each run", subjects, seen => seen.Subjects) : null,
                Plot("Correlation within each run", new Axis("Mean r within"), seen => seen.WithinMean),
                Plot("Correlation with the other runs", new Axis("Mean r between"), seen => seen.Between),
            }.OfType<Figure>(),
        ];
        section.Figures(
            figures.Select(figure => figure with { Width = figures.Length == 3 ? FigureWidth.Third : FigureWidth.Half })
        );
        foreach (var (number, cluster) in stability.Clusters.Take(ClusterPages.MostCards / 2).Index())
        {
            section.Panel(
                $"Recurring cluster {Words.Number(number)}: {sketch.Place(cluster.Map)}",
                $"Averaged over the {Words.Count(cluster.Occurrences.Length, "run")} in which it occurs.",
                plots.Cluster(cluster.Map, cluster.Activity)
            );
        }

        SpreadPlot? Plot(string title, Axis axis, Func<Occurrence, double> value)
        {
            double[][] values =
            [
                .. plotted.Select(cluster => cluster.Occurrences.Select(value).Where(double.IsFinite).ToArray()),
            ];
            return values.Any(cluster => cluster.Length > 0)
                ? new SpreadPlot(title, "Recurring cluster", names, Widened(axis, values), new Samples("", values))
                : null;
        }
    }
}
