using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;
using Polyad.Reports;
using static System.FormattableString;
using static Polyad.Analyses.States.StateFindings;

namespace Polyad.Analyses.States;

/// <summary>The page of a study of states.</summary>
internal sealed class StateReport(StateResult result, Report report)
{
    /// <summary>On each side of a plotted similarity matrix. The arrays hold every time.</summary>
    private const int MostCells = 200;

    /// <summary>Less is rounding, which would stretch a logarithmic axis.</summary>
    private const double LeastPlotted = 1e-12;

    private const int MatrixHeight = 380;
    private const int GraphHeight = 280;

    private readonly NetworkSet networks = result.Networks;
    private readonly StateModelSettings model = result.Study.Model;

    public void Write()
    {
        Facts();
        report.Warnings.AddRange(StateMethods.Warnings(result));
        report.Describe(StateMethods.Of(result), References.NetworkStates);
        if (result.States > 1)
        {
            Boundaries();
        }

        Similarity();
        Maps();
        if (result.Contrasts.Length > 0)
        {
            Contrasts();
        }

        Sizes();
    }

    private static string Verdict(StateBoundary boundary) =>
        boundary switch
        {
            { IsNearAnEnd: true } => "unsupported: near an end",
            { IsTested: false } => "untested",
            { IsSupported: true } => "supported",
            _ => "unsupported",
        };

    private static LinePlot Spectrum(string title, string label, double[] values)
    {
        double[] plotted = [.. values.Select(value => value > LeastPlotted ? value : double.NaN)];
        var points = Series.Indexed("", plotted, 1) with { Style = SeriesStyle.LineAndPoints };
        return new(title, new Axis("Number"), new Axis(label) { Log = true }, points) { Width = FigureWidth.Half };
    }

    private void Facts()
    {
        var supported = $"{Words.Number(result.SupportedBoundaries)} of {Words.Number(result.Boundaries.Length)}";
        report.Facts.Add(new("Subjects", Words.Number(networks.Names.Length)));
        report.Facts.Add(new("Channels", Words.Number(networks.Channels.Length)));
        report.Facts.Add(new("States", Words.Number(result.States)));
        report.Facts.Add(new("Supported boundaries", supported));
    }

    private void Boundaries()
    {
        var unit = networks.InSeconds ? " (s)" : "";
        string[] columns = ["Between", $"Time{unit}", $"Earliest{unit}", $"Latest{unit}", "p", "Verdict"];
        var text =
            "Closeness in time alone cuts any recording into even pieces, so a boundary counts only if the data "
            + "support it. Its p-value is the chance that subjects who share no change give a boundary as strong "
            + "anywhere. The states weigh the likeness of the networks against closeness in time; the lanes below "
            + "them show the cut by each alone.";
        report
            .Section("Boundaries", text)
            .Figures(Cuts())
            .Table(new Table(columns, result.Boundaries.Select(BoundaryRow)));
    }

    private object?[] BoundaryRow(StateBoundary boundary, int index)
    {
        var timed = BoundarySummary.Of(boundary, networks.Times);
        var between = Invariant($"states {index} and {index + 1}");
        return [between, timed.Time, timed.Low, timed.High, boundary.PValue, Verdict(boundary)];
    }

    private Timeline Cuts()
    {
        var ranges = result.Boundaries.Select(boundary => boundary.Range).OfType<(int Low, int High)>();
        Stretch[] whiskers =
        [
            .. ranges.Select(range => new Stretch(networks.Times[range.Low], networks.Times[range.High])),
        ];
        List<Lane> lanes =
        [
            new("States", Stretches(result.Cut.Starts, named: true)) { Uncertain = whiskers },
            new("Data alone", Stretches(result.Cut.ByData, named: false)),
            new("Time alone", Stretches(result.Cut.ByTime, named: false)),
        ];
        if (result.Recovery is { } recovery)
        {
            lanes.Add(new("Planted", Stretches(recovery.Planted, named: false)));
        }

        var resamples = Words.Count(model.Resamples, "resample");
        var caption = $"Whiskers hold 95% of each boundary's places in {resamples} of the subjects.";
        return new("States", networks.TimeAxis, [.. lanes]) { Caption = whiskers.Length > 0 ? caption : "" };
    }

    private Stretch[] Stretches(int[] starts, bool named)
    {
        return [.. Enumerable.Range(0, starts.Length).Select(StretchOf)];

        Stretch StretchOf(int state)
        {
            var (start, end) = result.Extent(starts, state);
            return new(networks.Times[start], networks.Times[end], named ? Name(state) : "", state);
        }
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
        var text =
            "A real state is a bright square on the diagonal of the left matrix. The right one, which is cut, adds "
            + "closeness in time.";
        report
            .Section("Similarity of times", text)
            .Figures(
                Square("Networks alone, Δ", "Cosine", thinned with { TimeWeight = 0 }),
                Square("With closeness in time, Ψ", "Similarity", thinned)
            );

        HeatMap Square(string title, string label, TimeSimilarity similarity) =>
            new(title, cells, cells, new Axis(label), similarity.ToMatrix())
            {
                Width = FigureWidth.Half,
                Height = MatrixHeight,
                Marks = marks,
                Levels = marks,
            };

        Matrix Rows(Matrix all) => Matrix.FromRows([.. shown.Select(time => all.Row(time).ToArray())]);
    }

    private void Maps()
    {
        var edges = Words.Count(model.TopCount(networks.EdgeCount), "edge");
        var meaning = model.MapsMeanNetworks()
            ? "These first vectors give nearly the state's mean network, in which volume conduction favours "
                + "neighbouring electrodes."
            : "Later vectors show how the network varies within a state and between subjects, so an edge's sign is "
                + "arbitrary; dashed ones are negative.";
        report
            .Section("Maps", $"The {edges} of largest magnitude in each state's map. {meaning}")
            .Figures(result.Maps.Select((map, state) => Graph(state, map.Edges, "Weight", Hubs(state))));
    }

    private string Hubs(int state)
    {
        string[] hubs =
        [
            .. result.Hubs(state).Select(hub => Invariant($"{Words.Channel(hub.Channel)} ({hub.Degree})")),
        ];
        return hubs.Length > 0 ? $"Hubs: {Words.List(hubs)}." : "No channel has two of these edges.";
    }

    private void Contrasts()
    {
        var text =
            "The edges whose phase locking differs most from their mean in the other states. What is constant drops "
            + "out; dashed edges are weaker. The edges are not tested: some differ most even in noise.";
        report
            .Section("What sets each state apart", text)
            .Figures(result.Contrasts.Select((excess, state) => Graph(state, excess, "Difference", "")));
    }

    private ChannelGraph Graph(int state, double[] weights, string label, string caption)
    {
        var (start, end) = result.Extent(result.Cut.Starts, state);
        var links = networks.Links(result.Strongest(weights), edge => weights[edge]);
        return new($"{Name(state)}: {networks.At(start)} to {networks.At(end)}", networks.Channels, links)
        {
            Colour = state,
            Weight = new Axis(label),
            Height = GraphHeight,
            Caption = caption,
        };
    }

    private void Sizes()
    {
        var count = result.Count;
        var text = Words.Paragraph(
            $"The eigenvalues of Δ show {Words.Count(count.Patterns, "distinct pattern")}.",
            count.States > count.Patterns
                ? Invariant($"The cost of the best cut stops falling abruptly after {count.States} states.")
                : null,
            $"So \"auto\" {(model.States.IsAuto() ? "chose" : "would choose")} {Words.Count(count.States, "state")}.",
            $"The projection has a fit of {Words.Number(result.Fit)}."
        );
        var eigenvalues = Spectrum("Eigenvalues of the normalised Δ", "Eigenvalue", count.Eigenvalues);
        var vectors = Spectrum("Channel vectors", "Share of squared norm", result.Likeness.Projected.Energy);
        report
            .Section("Number of states and ranks", text)
            .Figures(
                eigenvalues with
                {
                    Levels = [new Mark(count.Noise, "noise")],
                },
                vectors with
                {
                    Marks = [new Mark(model.ChannelRank, "last kept")],
                }
            );
    }
}
