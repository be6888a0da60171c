using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;
using Polyad.Reports;
using static System.FormattableString;
using static Polyad.Analyses.States.StateFindings;

namespace Polyad.Analyses.States;

/// <summary>The figures of a study of states.</summary>
internal sealed class StateReport
{
    /// <summary>On each side of a plotted similarity matrix. The arrays hold every time.</summary>
    private const int MostCells = 200;

    private readonly StateResult result;
    private readonly ResultWriter results;
    private readonly NetworkSet networks;

    private StateReport(StateResult result, ResultWriter results)
    {
        this.result = result;
        this.results = results;
        networks = result.Networks;
    }

    private StateModelSettings Model => result.Study.Model;

    private int States => result.Cut.Starts.Length;

    public static void Write(StateResult result, ResultWriter results)
    {
        var page = new StateReport(result, results);
        StateFindings.Write(result, results);
        page.Boundaries();
        page.Similarity();
        page.Maps();
        page.Sizes();
    }

    private void Boundaries()
    {
        if (States == 1)
        {
            return;
        }

        var times = networks.Times;
        var unit = networks.InSeconds ? " (s)" : "";
        Stretch[] ranges =
        [
            .. result
                .Boundaries.Where(boundary => boundary.Range is not null)
                .Select(boundary => new Stretch(times[boundary.Range!.Value.Low], times[boundary.Range.Value.High])),
        ];
        Lane[] lanes =
        [
            new("States", Stretches(result.Cut.Starts, named: true)) { Uncertain = ranges },
            new("Data alone", Stretches(result.Cut.ByData, named: false)),
            new("Time alone", Stretches(result.Cut.ByTime, named: false)),
            .. result.Study.Simulate is { } planted
                ? [new Lane("Planted", Stretches(planted.ToModel().Starts(), named: false))]
                : Array.Empty<Lane>(),
        ];
        results
            .Report.Section(
                "Boundaries",
                "Closeness in time alone cuts any recording into even pieces, so a boundary counts only if the data support it. Its p-value is "
                    + "the chance that subjects who share no change give a boundary as strong anywhere."
            )
            .Figures(
                new Timeline("States", networks.TimeAxis, lanes)
                {
                    Caption =
                        ranges.Length == 0
                            ? ""
                            : $"Whiskers hold 95% of each boundary's places in {Words.Count(Model.Resamples, "resample")} of the subjects.",
                }
            )
            .Table(
                new Table(
                    ["Between", $"Time{unit}", $"Earliest{unit}", $"Latest{unit}", "p", "Verdict"],
                    result.Boundaries.Select(
                        object?[] (boundary, index) =>
                            [
                                Invariant($"states {index} and {index + 1}"),
                                times[boundary.At],
                                boundary.Range is var (low, _) ? times[low] : null,
                                boundary.Range is var (_, high) ? times[high] : null,
                                boundary.PValue,
                                double.IsNaN(boundary.PValue) ? "untested"
                                : boundary.IsSupported ? "supported"
                                : "unsupported",
                            ]
                    )
                )
            );
    }

    private void Similarity()
    {
        var step = (networks.Times.Length + MostCells - 1) / MostCells;
        int[] shown = [.. Enumerable.Range(0, networks.Times.Length).Where(time => time % step == 0)];
        var cells = new Cells(networks.TimeAxis, [.. shown.Select(time => networks.Times[time])]);
        var thinned = result.Similarity with
        {
            Closeness = Rows(result.Similarity.Closeness),
            Patterns = Rows(result.Similarity.Patterns),
        };
        Mark[] marks = [.. result.Boundaries.Select(boundary => new Mark(networks.Times[boundary.At]))];
        results
            .Report.Section(
                "Similarity of times",
                "A real state is a bright square on the diagonal of the left matrix. The right one, which is cut, adds closeness in time."
            )
            .Figures(
                Square("Networks alone, Δ", "Cosine", thinned with { TimeWeight = 0 }),
                Square("With closeness in time, Ψ", "Similarity", thinned)
            );

        HeatMap Square(string title, string label, TimeSimilarity similarity) =>
            new(title, cells, cells, new Axis(label), similarity.ToMatrix())
            {
                Width = FigureWidth.Half,
                Height = 380,
                Marks = marks,
                Levels = marks,
            };

        Matrix Rows(Matrix all) => Matrix.FromRows([.. shown.Select(time => all.Row(time).ToArray())]);
    }

    private void Maps()
    {
        var pairs = Edges.Pairs(networks.Channels.Length);
        var count = Model.TopCount(networks.EdgeCount);
        var section = results.Report.Section(
            "Maps",
            $"The {Words.Count(count, "edge")} of largest magnitude in each state's map. "
                + (
                    Model.Map is [1, 1]
                        ? "These first vectors give nearly the state's mean network, in which volume conduction favours neighbouring electrodes."
                        : "Later vectors show how the network varies within a state and between subjects, so an edge's sign is arbitrary; "
                            + "dashed ones are negative."
                )
        );
        section.Figures(
            result.Maps.Select(
                (map, state) =>
                    Graph(
                        state,
                        map.Edges,
                        result.TopEdges(state),
                        "Weight",
                        result.Hubs(state) is [_, ..] hubs
                            ? $"Hubs: {Words.List(hubs.Select(hub => Invariant($"{Words.Channel(hub.Channel)} ({hub.Degree})")))}."
                            : "No channel has two of these edges."
                    )
            )
        );
        if (Model.Map is [1, 1] && States > 1)
        {
            results
                .Report.Section(
                    "What sets each state apart",
                    "The edges whose phase locking differs most from their mean in the other states. What is constant drops out; "
                        + "dashed edges are weaker."
                )
                .Figures(
                    StateContrast
                        .Of([.. result.Maps.Select(map => (map.Edges, map.TimeVector, map.SubjectVector))])
                        .Select(
                            (excess, state) =>
                                Graph(state, excess, StateTucker.Strongest(excess, count), "Difference", "")
                        )
                );
        }

        ChannelGraph Graph(int state, double[] weights, int[] edges, string label, string caption)
        {
            var (start, end) = result.Extent(result.Cut.Starts, state);
            Link[] links = [.. edges.Select(edge => new Link(pairs[edge].A, pairs[edge].B, weights[edge]))];
            return new($"{Name(state)}: {networks.At(start)} to {networks.At(end)}", networks.Channels, links)
            {
                Colour = state,
                Weight = new Axis(label),
                Height = 280,
                Caption = caption,
            };
        }
    }

    private void Sizes()
    {
        var count = result.Count;
        var energy = result.Likeness.Projected.Energy;
        var returning =
            count.States > count.Patterns
                ? Invariant($" The cost of the best cut stops falling abruptly after {count.States} states.")
                : "";
        results
            .Report.Section(
                "Number of states and ranks",
                $"The eigenvalues of Δ show {Words.Count(count.Patterns, "distinct pattern")}.{returning} "
                    + $"So \"auto\" {(Model.States.IsAuto() ? "chose" : "would choose")} {Words.Count(count.States, "state")}. "
                    + $"The projection has a fit of {Words.Number(result.Scores["fit"])}."
            )
            .Figures(
                new LinePlot(
                    "Eigenvalues of the normalised Δ",
                    new Axis("Number"),
                    new Axis("Eigenvalue") { Log = true },
                    Points(count.Eigenvalues)
                )
                {
                    Width = FigureWidth.Half,
                    Levels = [new Mark(count.Noise, "noise")],
                },
                new LinePlot(
                    "Channel vectors",
                    new Axis("Number"),
                    new Axis("Share of squared norm") { Log = true },
                    Points(energy)
                )
                {
                    Width = FigureWidth.Half,
                    Marks = [new Mark(Model.ChannelRank, "last kept")],
                }
            );

        static Series Points(double[] values) =>
            Series.Indexed("", [.. values.Select(value => value > 1e-12 ? value : double.NaN)], 1) with
            {
                Style = SeriesStyle.LineAndPoints,
            };
    }

    private Stretch[] Stretches(int[] starts, bool named) =>
        [
            .. starts.Select(
                (_, state) =>
                {
                    var (start, end) = result.Extent(starts, state);
                    return new Stretch(networks.Times[start], networks.Times[end], named ? Name(state) : "", state);
                }
            ),
        ];
}
