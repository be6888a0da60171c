using MathNet.Numerics.Statistics;
using Polyad.Analyses.Results;
using Polyad.Reports;
using Histogram = Polyad.Reports.Histogram;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>
/// What came back from run to run: Table 2 and Figs. 9-11 of Wang et al. (2020), and the agreement of halves.
/// </summary>
internal sealed class StabilityPages(CohortResult result, Sketch sketch, Stability stability)
{
    private const int MostPlotted = 12;

    private readonly bool tested = result.Stimulus is not null;
    private readonly double[] similarity =
    [
        .. Enumerable
            .Range(0, result.Size.Shared.OnEither())
            .Select(component => stability.SharedSimilarity(result.Model, component)),
    ];

    public void Write(ResultWriter results)
    {
        var runs = stability.Runs;
        Conclude(results);
        var section = results.Report.Section(
            "Stability",
            $"The fit was run {Words.Count(runs.Length, "time")} from new random starts, and run {Words.Number(stability.Kept)}, with "
                + "the least error, is the one shown above. All runs see the same data, so their agreement shows that a result does not "
                + "depend on the start, not that it would come back in other people. Only the halves of the cohort speak to that."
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
        WriteTables(results);

        object?[] Spread(string name, Func<RunScore, double> score) =>
            [name, runs.Average(score), runs.Select(score).StandardDeviation(), runs.Min(score), runs.Max(score)];
    }

    private void WriteTables(ResultWriter results)
    {
        results.Table(
            "runs",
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
            ],
            stability.Runs.Select(
                object?[] (run, number) =>
                    [
                        number,
                        number == stability.Kept,
                        run.Objective,
                        run.RelativeError,
                        run.Fit,
                        run.Iterations,
                        FitPages.Name(run.Stop),
                        tested ? run.Responders : null,
                        run.Clusters,
                        tested ? run.OfInterest : null,
                    ]
            )
        );
        results.Table(
            "occurrences",
            ["recurring_cluster", "run", "cluster", "components", "subjects", "within_r", "within_r_sd", "between_r"],
            stability.Clusters.SelectMany(
                (cluster, number) =>
                    cluster.Occurrences.Select(
                        object?[] (seen) =>
                            [
                                number,
                                seen.Run,
                                seen.Cluster,
                                seen.Components,
                                tested ? seen.Subjects : null,
                                seen.WithinMean,
                                seen.WithinSd,
                                seen.Between,
                            ]
                    )
            )
        );
    }

    private void Conclude(ResultWriter results)
    {
        var runs = Words.Count(stability.Runs.Length, "run");
        var (compared, kind) =
            similarity.Length > 0
                ? (similarity, "shared component")
                : ([.. stability.Similarity.SelectMany(subject => subject)], "component");
        var ofFewer =
            result.SplitHalf?.Length < compared.Length
                ? $" of the {Words.Number(result.SplitHalf.Length)} shared on both axes"
                : "";
        var halves = result.SplitHalf is { } agreement
            ? $", and {Reproduced(agreement)}{ofFewer} in separate halves of the cohort"
            : "";
        results.Finding(
            $"Of {Words.Count(compared.Length, kind)}, {Reproduced(compared)} came back across {runs} from new starts{halves} "
                + $"(mean congruence of at least {Words.Number(Stability.Reproduced)})."
        );
        if (tested)
        {
            var places = stability.Clusters.Select(cluster =>
                $"at {sketch.Place(cluster.Map)} in {Words.Number(cluster.Occurrences.Length)} of {runs}"
            );
            var clusters = places.Any()
                ? $"There is a cluster of interest {Words.List(places, 4)}."
                : $"None of the {runs} has a cluster of interest.";
            int[] responders = [.. stability.Runs.Select(run => run.Responders)];
            results.Finding(
                responders.Min() == responders.Max()
                    ? clusters
                    : $"{clusters} The number of subjects with a significant time course depends on the run: {Words.Range(responders)}."
            );
        }

        static string Reproduced(double[] congruences) =>
            Words.Number(congruences.Count(value => value >= Stability.Reproduced));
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
                    "Across runs: map, spectrum and time course. Between halves: what is shared. Above the line counts as coming back.",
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
            .. plotted.Select((cluster, number) => $"{Words.Number(number)} {sketch.PeakChannel(cluster.Map)}"),
        ];
        section.Text(
            $"{(tested ? "Clusters of interest" : "All clusters")} were followed across runs by their mean maps, and are "
                + "numbered here by how often they recur."
        );
        string[] contributors = tested ? ["mean_subjects"] : [];
        section.Table(
            new Table(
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
                ],
                stability.Clusters.Select(
                    object?[] (cluster, number) =>
                        [
                            number,
                            sketch.PeakChannel(cluster.Map),
                            stability.KeptCluster(cluster),
                            cluster.Occurrences.Length,
                            .. contributors.Select(_ => cluster.Mean(seen => seen.Subjects)),
                            cluster.Mean(seen => seen.WithinMean),
                            cluster.Mean(seen => seen.WithinSd),
                            cluster.BetweenMean,
                            cluster.BetweenSd,
                        ]
                )
            )
            {
                Name = "stability",
                Caption = "Within r correlates a cluster's maps in one run; between r, its mean maps in two runs.",
            }
        );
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
                $"Averaged over the {Words.Count(cluster.Occurrences.Length, "run")} in which it occurs."
                    + ClusterPages.BandSentence(cluster.Activity, "subjects and runs"),
                sketch.ClusterFigures(cluster.Map, cluster.Activity)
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
