using Polyad.Analyses.Connectivity;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;
using Polyad.Reports;
using static System.FormattableString;

namespace Polyad.Analyses.States;

/// <summary>The page of a study of states.</summary>
internal sealed class StateReport
{
    private const string Paper = "Mahyari and Aviyente (2014). Identification of dynamic functional brain network states through tensor decomposition.";

    /// <summary>On each side of a plotted similarity matrix. The arrays hold every time.</summary>
    private const int MostCells = 200;

    private readonly StateResult result;
    private readonly ResultWriter results;
    private readonly NetworkSet networks;

    private StateReport(StateResult result, ResultWriter results) => (this.result, this.results, networks) = (result, results, result.Networks);

    private StateModelSettings Model => result.Study.Model;

    private int States => result.Cut.Starts.Length;

    public static void Write(StateResult result, ResultWriter results)
    {
        var page = new StateReport(result, results);
        page.Headlines();
        page.Boundaries();
        page.Similarity();
        page.Maps();
        page.Sizes();
        page.Methods();
    }

    private static string Name(int state) => Invariant($"State {state}");

    private void Headlines()
    {
        var (all, supported) = (result.Boundaries, result.Boundaries.Count(boundary => boundary.IsSupported));
        var unsupported = Words.List(all.Where(boundary => !boundary.IsSupported).Select(boundary => networks.At(boundary.At)));
        results.Report.Facts.AddRange(
        [
            new("Subjects", Words.Number(networks.Names.Length)),
            new("Channels", Words.Number(networks.Channels.Length)),
            new("States", Words.Number(States)),
            new("Supported boundaries", Invariant($"{supported} of {all.Length}")),
        ]);
        results.Finding(States > 1
            ? $"The time is cut into {Words.Count(States, "state")}, at {Words.List(all.Select(boundary => networks.At(boundary.At)), most: 10)}" +
                (supported == 0 ? ", but these boundaries are not supported by the data." : ".")
            : Model.States.IsAuto() ? "There is one state: no change stands out from the noise, so boundaries are not supported by the data."
                : "There is one state, as asked.");
        if (States > 1 && networks.Names.Length == 1)
        {
            results.Warn("With one subject the boundaries cannot be tested or resampled, so they are not supported by any evidence here. Compare them with the cosine matrix.");
        }
        else if (States > 1 && supported == 0)
        {
            results.Warn("The boundaries are not supported by the data: subjects who share no change give boundaries as strong. Any recording is cut into as many states as are asked for.");
        }
        else if (States > 1)
        {
            results.Finding(supported == all.Length
                ? "The data support every boundary: each is a change that the subjects share."
                : Invariant($"The data support {supported} of the {all.Length} boundaries. At {unsupported} the change is no larger than the subjects' own fluctuations."));
        }

        if (result.Study.Simulate?.Lengths.Length > 1)
        {
            results.Finding($"Every planted boundary has a found one within {Words.Count((int)result.Scores["boundary_error"], "sample")}; " +
                $"the adjusted Rand index of the times is {Words.Number(result.Scores["ari"])}.");
        }

        foreach (var state in Enumerable.Range(0, States).Where(state => result.Samples(state) < Model.Map[0]))
        {
            results.Warn($"{Name(state)} has only {Words.Count(result.Samples(state), "time")}, so its map uses its last time vector and not the one in model.map.");
        }
    }

    private void Boundaries()
    {
        if (States == 1)
        {
            return;
        }

        var (times, unit) = (networks.Times, networks.InSeconds ? " (s)" : "");
        Stretch[] ranges = [.. result.Boundaries.Where(boundary => boundary.Range is not null).Select(boundary =>
            new Stretch(times[boundary.Range!.Value.Low], times[boundary.Range.Value.High]))];
        Lane[] lanes =
        [
            new("States", Stretches(result.Cut.Starts, named: true)) { Uncertain = ranges },
            new("Data alone", Stretches(result.Cut.ByData, named: false)),
            new("Time alone", Stretches(result.Cut.ByTime, named: false)),
            .. result.Study.Simulate is { } planted ? [new Lane("Planted", Stretches(planted.ToModel().Starts(), named: false))]
                : Array.Empty<Lane>(),
        ];
        results.Report.Section("Boundaries",
            "Closeness in time alone cuts any recording into even pieces, so a boundary counts only if the data support it. Its p-value is the chance " +
                "that subjects who share no change give a boundary as strong anywhere.")
            .Figures(new Timeline("States", networks.TimeAxis, lanes)
            {
                Width = FigureWidth.Full,
                Caption = ranges.Length == 0 ? ""
                    : $"Whiskers hold 95% of each boundary's places in {Words.Count(Model.Resamples, "resample")} of the subjects.",
            })
            .Table(new Table(["Between", $"Time{unit}", $"Earliest{unit}", $"Latest{unit}", "p", "Verdict"],
                result.Boundaries.Select(object?[] (boundary, index) =>
            [
                Invariant($"states {index} and {index + 1}"),
                times[boundary.At],
                boundary.Range is var (low, _) ? times[low] : null,
                boundary.Range is var (_, high) ? times[high] : null,
                boundary.PValue,
                double.IsNaN(boundary.PValue) ? "untested" : boundary.IsSupported ? "supported" : "unsupported",
            ])));
    }

    private void Similarity()
    {
        var step = (networks.Times.Length + MostCells - 1) / MostCells;
        int[] shown = [.. Enumerable.Range(0, networks.Times.Length).Where(time => time % step == 0)];
        var cells = new Cells(networks.TimeAxis, [.. shown.Select(time => networks.Times[time])]);
        var thinned = result.Similarity with { Closeness = Rows(result.Similarity.Closeness), Patterns = Rows(result.Similarity.Patterns) };
        Mark[] marks = [.. result.Boundaries.Select(boundary => new Mark(networks.Times[boundary.At]))];
        results.Report.Section("Similarity of times",
            "A real state is a bright square on the diagonal of the left matrix. The right one, which is cut, adds closeness in time.")
            .Figures(
                new HeatMap("Networks alone, Δ", cells, cells, new Axis("Cosine"),
                    (thinned with { TimeWeight = 0 }).ToMatrix())
                { Width = FigureWidth.Half, Marks = marks, Levels = marks },
                new HeatMap("With closeness in time, Ψ", cells, cells, new Axis("Similarity"),
                    thinned.ToMatrix())
                { Width = FigureWidth.Half, Marks = marks, Levels = marks });

        Matrix Rows(Matrix all) => Matrix.FromRows([.. shown.Select(time => all.Row(time).ToArray())]);
    }

    private void Maps()
    {
        var (pairs, count) = (Edges.Pairs(networks.Channels.Length), Model.TopCount(networks.EdgeCount));
        var section = results.Report.Section("Maps",
            $"The {Words.Count(count, "edge")} of largest magnitude in each state's map. " + (Model.Map is [1, 1]
            ? "These first vectors give nearly the state's mean network, in which volume conduction favours neighbouring electrodes."
            : "Later vectors show how the network varies within a state and between subjects, so an edge's sign is arbitrary; dashed ones are negative."));
        section.Figures(result.Maps.Select((map, state) => Graph(state, map.Edges, result.TopEdges(state), "Weight",
            result.Hubs(state) is [_, ..] hubs
                ? $"Hubs: {Words.List(hubs.Select(hub => Invariant($"{hub.Channel.TrimEnd('.')} ({hub.Degree})")))}."
                : "No channel has two of these edges.")));
        if (Model.Map is [1, 1] && States > 1)
        {
            // Dividing by the vectors' sums turns a map into a weighted mean of phase locking, which states of any length can share.
            double[][] means = [.. result.Maps.Select(map => (map.Edges, Sum: map.TimeVector.Sum() * map.SubjectVector.Sum())).Select(map =>
                map.Edges.Select(edge => edge / map.Sum).ToArray())];
            results.Report.Section("What sets each state apart",
                "The edges whose phase locking differs most from their mean in the other states. What is constant drops out; dashed edges are weaker.")
                .Figures(means.Select((mean, state) =>
                {
                    double[] excess = [.. mean.Select((value, edge) => (States * value - means.Sum(other => other[edge])) / (States - 1))];
                    return Graph(state, excess, StateTucker.Strongest(excess, count), "Difference", "");
                }));
        }

        ChannelGraph Graph(int state, double[] weights, int[] edges, string label, string caption) => new(
            $"{Name(state)}: {networks.At(result.Extent(result.Cut.Starts, state).Start)} to {networks.At(result.Extent(result.Cut.Starts, state).End)}",
            networks.Channels,
            [.. edges.Select(edge =>
                new Link(pairs[edge].A, pairs[edge].B, weights[edge]))])
        { Colour = state, Weight = new Axis(label), Caption = caption };
    }

    private void Sizes()
    {
        var (count, energy) = (result.Count, result.Likeness.Projected.Energy);
        var returning = count.States > count.Patterns
            ? Invariant($" The cost of the best cut stops falling abruptly after {count.States} states.") : "";
        results.Report.Section("Number of states and ranks",
            $"The eigenvalues of Δ show {Words.Count(count.Patterns, "distinct pattern")}.{returning} " +
                Invariant($"So \"auto\" {(Model.States.IsAuto() ? "chose" : "would choose")} {count.States}. The projection has a fit of {Words.Number(result.Scores["fit"])}."))
            .Figures(
                new LinePlot("Eigenvalues of the normalised Δ", new Axis("Number"), new Axis("Eigenvalue") { Log = true }, Points(count.Eigenvalues))
                {
                    Width = FigureWidth.Half,
                    Levels = [new Mark(count.Noise, "noise")],
                },
                new LinePlot("Channel vectors", new Axis("Number"), new Axis("Share of squared norm") { Log = true }, Points(energy))
                {
                    Width = FigureWidth.Half,
                    Marks = [new Mark(Model.ChannelRank, "last kept")],
                });

        static Series Points(double[] values) =>
            Series.Indexed("", [.. values.Select(value => value > 1e-12 ? value : double.NaN)], 1) with { Style = SeriesStyle.LineAndPoints };
    }

    private void Methods()
    {
        var likeness = result.Likeness;
        results.Methods(
            Invariant($"{networks.Method} The channel x channel x time x subject tensor was projected on {Words.Count(Model.ChannelRank, "channel vector")} and ") +
                Invariant($"{Words.Count(likeness.SubjectRank, "subject vector")}. The cosines between times were mixed with their closeness (λ = {likeness.TimeWeight}, ") +
                Invariant($"σ = {likeness.TimeScale}{(networks.InSeconds ? " s" : " samples")}) and embedded spectrally (Mahyari and Aviyente 2014), and the embedding was cut into ") +
                Invariant($"{Words.Count(States, "contiguous state")} by dynamic programming, with boundaries adjusted to the changes of the cosines. They were tested against ") +
                Invariant($"{BoundaryEvidence.Surrogates} surrogates in which each subject's own fluctuations were shifted in time. A state's map is its stretch of the tensor ") +
                Invariant($"contracted with its time vector {Model.Map[0]} and subject vector {Model.Map[1]}."),
            Paper);
    }

    private Stretch[] Stretches(int[] starts, bool named) =>
        [.. starts.Select((_, state) => (State: state, Extent: result.Extent(starts, state))).Select(item =>
        new Stretch(networks.Times[item.Extent.Start], networks.Times[item.Extent.End], named ? Name(item.State) : "", item.State))];
}
