using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using static System.FormattableString;
using static Polyad.Analyses.Seizures.SeizureFindings;

namespace Polyad.Analyses.Seizures;

/// <summary>The figures of a seizure study.</summary>
internal sealed class SeizureReport
{
    /// <summary>Starts whose objectives differ by less than this fraction reached the same solution.</summary>
    private const double SameObjective = 1e-5;

    private static readonly Axis Locking = new("Phase locking");

    private readonly SeizureResult result;
    private readonly ResultWriter results;
    private readonly NetworkSet networks;
    private readonly (int A, int B)[] pairs;

    private SeizureReport(SeizureResult result, ResultWriter results)
    {
        this.result = result;
        this.results = results;
        networks = result.Networks;
        pairs = Edges.Pairs(result.Networks.Channels.Length);
    }

    private SeizureModelSettings Model => result.Study.Model;

    private IEnumerable<(int Number, SeizureStage Stage)> Active => result.Stages.Index().Skip(1);

    public static void Write(SeizureResult result, ResultWriter results)
    {
        var page = new SeizureReport(result, results);
        SeizureFindings.Write(result, results);
        page.Stages();
        page.Components();
        page.Choice();
    }

    private void Stages()
    {
        var section = results.Report.Section(
            "Stages",
            "Each cluster is a group of edges, pairs of channels, whose phase locking rises and falls together in the seizures. They are "
                + "numbered in order of onset."
        );
        if (result.Stages.Length == 1)
        {
            return;
        }

        Lane[] lanes =
        [
            .. Active.Select(item => new Lane(
                Name(item.Number),
                Span(item.Number, item.Stage) with
                {
                    Label = Words.Count(item.Stage.Edges.Length, "edge"),
                }
            )),
        ];
        var whole = networks.TimeAxis with { Min = networks.Times[0], Max = networks.Times[^1] };
        section.Figures(new Timeline("When each cluster stands out", whole, lanes));
        foreach (var (number, stage) in Active)
        {
            Link[] links =
            [
                .. stage.Edges.Select(edge => new Link(
                    pairs[edge].A,
                    pairs[edge].B,
                    Vectors.Norm(result.Reduction.Edge.Row(edge))
                )),
            ];
            Series[] lines =
            [
                .. networks.Names.Select(
                    (name, seizure) =>
                        new Series(name, networks.Times, stage.Courses.Row(seizure).ToArray())
                        {
                            Style = SeriesStyle.Faint,
                        }
                ),
                new("Background", networks.Times, result.Stages[0].MeanCourse)
                {
                    Style = SeriesStyle.Dashed,
                    Colour = -1,
                },
                new(Name(number), networks.Times, stage.MeanCourse) { Colour = number - 1 },
            ];
            section.Panel(
                Name(number),
                Describe(result, stage),
                new ChannelGraph("Edges", networks.Channels, links) { Colour = number - 1, Weight = Axis.Loading },
                new LinePlot("Mean of its edges", networks.TimeAxis, Locking, lines)
                {
                    Width = FigureWidth.TwoThirds,
                    Shaded = [Span(number, stage)],
                    Caption = "Pale lines are single seizures.",
                }
            );
        }
    }

    private void Components()
    {
        var reduction = result.Reduction;
        if (reduction.Time is not { } time)
        {
            return;
        }

        var times = networks.Times.Length;
        var unfolded = reduction.Seizure is null;
        var used = time.Columns - reduction.Unused();
        var colours = ComponentColours(used);
        Series[] profiles =
        [
            .. colours.Select(
                (colour, k) => new Series(Invariant($"Component {k}"), networks.Times, Profile(k)) { Colour = colour }
            ),
        ];
        Bars[] weights = reduction.Seizure is { Columns: 1 } shared
            ? [new("", shared.Values)]
            :
            [
                .. profiles.Select(
                    (line, k) =>
                        new Bars(line.Label, Weights(k)) { Colours = [.. networks.Names.Select(_ => colours[k])] }
                ),
            ];
        var starts = result.Fit.Starts;
        var agreeing = starts.Count(start => start.Objective <= result.Fit.Kept.Objective * (1 + SameObjective));
        results
            .Report.Section(
                "Components",
                $"The edges were clustered by their loadings on these components, which have a fit of {Words.Number(result.Fit.Kept.Fit)}."
                    + (
                        Model.IsSparse()
                            ? " A sparse model leaves the background unexplained on purpose, so its fit is low."
                            : ""
                    )
                    + (
                        starts.Length > 1
                            ? $" {Words.Number(agreeing)} of {Words.Count(starts.Length, "start")} reached this solution."
                            : ""
                    )
            )
            .Figures(
                new LinePlot("Time profiles", networks.TimeAxis, Axis.Loading, profiles)
                {
                    Width = FigureWidth.TwoThirds,
                    Caption = Words.Paragraph(
                        "Each has the colour of the cluster that loads on it.",
                        unfolded ? "They are averaged over the seizures." : null
                    ),
                },
                new BarPlot("Weights of the seizures", "Seizure", networks.Names, new Axis("Weight"), weights)
                {
                    Levels = [new Mark(1 / Math.Sqrt(networks.Names.Length))],
                    Caption = "The line marks equal weights. A seizure well below it shares little with the others.",
                }
            );

        // Without a factor for the seizures, a time column holds one seizure after another.
        double[] Profile(int k) =>
            unfolded
                ?
                [
                    .. Enumerable
                        .Range(0, times)
                        .Select(index =>
                            networks.Names.Select((_, seizure) => time[seizure * times + index, k]).Average()
                        ),
                ]
                : time.Column(k);

        double[] Weights(int k) =>
            reduction.Seizure?.Column(k) ?? [.. time.Column(k).Chunk(times).Select(part => Vectors.Norm(part))];
    }

    /// <summary>Each component takes the colour of a cluster that loads on it, as far as there are clusters.</summary>
    private int[] ComponentColours(int components)
    {
        var loadings = Matrix.Create(components, result.Stages.Length - 1, (k, cluster) =>
            result.Stages[cluster + 1].Edges.Average(edge => Math.Abs(result.Reduction.Edge[edge, k]))
        );
        var spare = loadings.Columns;
        return [.. Assignment.Best(loadings).Select(cluster => cluster >= 0 ? cluster : spare++)];
    }

    private void Choice()
    {
        if (result.Choice is not { } choice)
        {
            return;
        }

        Series[] lines =
        [
            .. choice
                .Candidates.Zip(choice.Scores)
                .GroupBy(pair => pair.First.EdgeSparsity)
                .Select(group => new Series(
                    Model.IsSparse() ? $"γ1 = {Words.Number(group.Key, 2)}" : "",
                    [.. group.Select(pair => (double)pair.First.Rank)],
                    [.. group.Select(pair => pair.Second.Average())]
                )
                {
                    Style = SeriesStyle.LineAndPoints,
                }),
        ];
        var chosen = choice.Candidates[choice.Chosen];
        var words =
            Invariant($"rank {chosen.Rank}")
            + (
                Model.IsSparse()
                    ? $" and sparsity [{Words.Number(chosen.EdgeSparsity)}, {Words.Number(chosen.TimeSparsity)}]"
                    : ""
            );
        results.Finding($"Leaving one seizure out chose {words}.");
        results
            .Report.Section(
                "Choice of the model",
                "For each candidate the edges were clustered without one seizure, and scored by how much of that seizure's changes the clusters "
                    + "explain, times how well they agree with those found without the other seizures. "
                    + $"The simplest candidate within one standard error of the best was kept: {words}."
            )
            .Figures(
                new LinePlot("Score on the held-out seizure", new Axis("Rank"), new Axis("Score"), lines)
                {
                    Width = FigureWidth.Full,
                    Marks = [new Mark(chosen.Rank, "chosen")],
                }
            );
    }

    private Stretch Span(int number, SeizureStage stage) =>
        new(networks.Times[stage.Active.First], networks.Times[stage.Active.Last], Colour: number - 1);
}
