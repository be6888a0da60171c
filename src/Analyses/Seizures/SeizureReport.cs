using Polyad.Analyses.Connectivity;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Seizures;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>The page of a seizure study.</summary>
internal sealed class SeizureReport
{
    private const string Paper =
        "Frusque, Jung, Borgnat and Gonçalves (2019). Sparse tensor dimensionality reduction with application to clustering of functional connectivity. hal-02154903.";

    /// <summary>Starts whose objectives differ by less than this fraction reached the same solution.</summary>
    private const double SameObjective = 1e-5;

    private static readonly Axis Locking = new("Phase locking");

    private readonly SeizureResult result;
    private readonly ResultWriter results;
    private readonly NetworkSet networks;
    private readonly (int A, int B)[] pairs;

    private SeizureReport(SeizureResult result, ResultWriter results) =>
        (this.result, this.results, networks, pairs) = (result, results, result.Networks, Edges.Pairs(result.Networks.Channels.Length));

    private SeizureModelSettings Model => result.Study.Model;

    private IEnumerable<(int Number, SeizureStage Stage)> Active => result.Stages.Index().Skip(1);

    public static void Write(SeizureResult result, ResultWriter results)
    {
        var page = new SeizureReport(result, results);
        page.Headlines();
        page.Warnings();
        page.Stages();
        page.Components();
        page.Choice();
        page.Methods();
    }

    private static string Name(int number) => Invariant($"Cluster {number}");

    private void Headlines()
    {
        results.Report.Facts.AddRange(
        [
            new("Seizures", Words.Number(networks.Names.Length)),
            new("Channels", Words.Number(networks.Channels.Length)),
            new("Edges outside the background",
                $"{Words.Number(networks.EdgeCount - result.Stages[0].Edges.Length)} of {Words.Number(networks.EdgeCount)}"),
            .. Model.HasRank() ? [new Fact("Rank", Words.Number(result.Fit.Problem.Rank))] : Array.Empty<Fact>(),
        ]);
        if (result.Agreement.Length > 0)
        {
            results.Report.Facts.Add(new("Adjusted Rand index", Words.Number(result.Agreement.Max())));
            results.Finding($"The clusters agree with the planted classes at an adjusted Rand index of {Words.Number(result.Agreement.Max())}." +
                (result.Agreement.Length == 1
                ? ""
                : $" That is the best of {Words.Count(result.Agreement.Length, "try", "tries")}, picked by an oracle that knows the truth, as no real study can."));
        }

        results.Finding($"With {Model.MethodName()}, the edges were grouped into a background of {Words.Number(result.Stages[0].Edges.Length)} " +
            $"and {Words.Count(result.Stages.Length - 1, "other cluster")}.");
        foreach (var (number, stage) in Active.Where(item => !item.Stage.IsSteady).Take(1))
        {
            results.Finding($"{Name(number)} comes first: {Describe(stage)}");
        }
    }

    private void Warnings()
    {
        var (kept, rank) = (result.Fit.Kept, result.Fit.Problem.Rank);
        if (kept.Unused > 0)
        {
            results.Warn($"{Words.Number(kept.Unused)} of the {Words.Count(rank, "component")} kept no edge. Lower model.rank{(Model.IsSparse() ? " or model.sparsity" : "")}.");
        }

        if (result.Stages.Length < result.Study.Clusters())
        {
            results.Warn(Invariant(
                $"model.clusters = {result.Study.Clusters()}, but the reduced edges form only {Words.Count(result.Stages.Length, "distinct group")}."));
        }

        if (result.Reduction.Stop == StopReason.MaxIterations)
        {
            results.Warn(Invariant(
                $"The fit stopped at its limit of {Words.Count(result.Fit.Problem.MaxIterations, "iteration")}, before it converged. Raise model.max_iterations."));
        }

        if (2 * result.Stages[0].Edges.Length < networks.EdgeCount)
        {
            results.Warn("The largest cluster is called the background, but it holds fewer than half of the edges: many edges take part in the seizures. " +
                (Model.IsSparse() ? "A larger model.sparsity keeps only the strongest."
                    : "A sparse method such as hossvd keeps only the strongest."));
        }
    }

    private void Stages()
    {
        var section = results.Report.Section(
            "Stages", "Each cluster is a group of edges, pairs of channels, whose phase locking rises and falls together in the seizures. They are numbered in order of onset.");
        if (result.Stages.Length == 1)
        {
            return;
        }

        Lane[] lanes = [.. Active.Select(item =>
            new Lane(Name(item.Number), Span(item.Number, item.Stage) with { Label = Words.Count(item.Stage.Edges.Length, "edge") }))];
        var whole = networks.TimeAxis with { Min = networks.Times[0], Max = networks.Times[^1] };
        section.Figures(new Timeline("When each cluster stands out", whole, lanes) { Width = FigureWidth.Full });
        foreach (var (number, stage) in Active)
        {
            Link[] links = [.. stage.Edges.Select(edge => new Link(pairs[edge].A, pairs[edge].B, Vectors.Norm(result.Reduction.Edge.Row(edge))))];
            Series[] lines =
            [
                .. networks.Names.Select((name, seizure) =>
                    new Series(name, networks.Times, stage.Courses.Row(seizure).ToArray()) { Style = SeriesStyle.Faint }),
                new("Background", networks.Times, result.Stages[0].MeanCourse) { Style = SeriesStyle.Dashed, Colour = -1 },
                new(Name(number), networks.Times, stage.MeanCourse) { Colour = number - 1 },
            ];
            section.Panel(
                Name(number),
                Describe(stage),
                new ChannelGraph("Edges", networks.Channels, links) { Colour = number - 1, Weight = Axis.Loading },
                new LinePlot("Mean of its edges", networks.TimeAxis, Locking, lines)
                {
                    Width = FigureWidth.TwoThirds,
                    Shaded = [Span(number, stage)],
                    Caption = "Pale lines are single seizures.",
                });
        }
    }

    private void Components()
    {
        var reduction = result.Reduction;
        if (reduction.Time is not { } time)
        {
            return;
        }

        var (times, unfolded, used) = (networks.Times.Length, reduction.Seizure is null, time.Columns - reduction.Unused());
        var colours = ComponentColours(used);
        Series[] profiles = [.. Enumerable.Range(0, used).Select(k => new Series(Invariant($"Component {k}"), networks.Times, unfolded
            ? [.. Enumerable.Range(0, times).Select(index =>
                Enumerable.Range(0, networks.Names.Length).Average(seizure => time[seizure * times + index, k]))]
            : time.Column(k)) { Colour = colours[k] })];
        Bars[] weights = reduction.Seizure is { Columns: 1 } shared
            ? [new("", shared.Values)]
            : [.. Enumerable.Range(0, used).Select(k => new Bars(Invariant($"Component {k}"),
                reduction.Seizure?.Column(k) ?? [.. time.Column(k).Chunk(times).Select(part => Vectors.Norm(part))])
            {
                Colours = [.. networks.Names.Select(_ => colours[k])],
            })];
        var starts = result.Fit.Starts;
        var agreeing = starts.Count(start => start.Objective <= result.Fit.Kept.Objective * (1 + SameObjective));
        results.Report.Section("Components",
            $"The edges were clustered by their loadings on these components, which have a fit of {Words.Number(result.Fit.Kept.Fit)}." +
                (Model.IsSparse() ? " A sparse model leaves the background unexplained on purpose, so its fit is low." : "") +
                (starts.Length > 1 ? $" {Words.Number(agreeing)} of {Words.Count(starts.Length, "start")} reached this solution." : ""))
            .Figures(
                new LinePlot("Time profiles", networks.TimeAxis, Axis.Loading,
                    profiles)
                { Width = FigureWidth.TwoThirds, Caption = unfolded ? "Averaged over the seizures." : "" },
                new BarPlot("Weights of the seizures", "Seizure", networks.Names, new Axis("Weight"), weights)
                {
                    Levels = [new Mark(1 / Math.Sqrt(networks.Names.Length))],
                    Caption = "The line marks equal weights. A seizure well below it shares little with the others.",
                });
    }

    /// <summary>Each component takes the colour of a cluster that loads on it, as far as there are clusters.</summary>
    private int[] ComponentColours(int components)
    {
        var loadings = Matrix.Create(components, result.Stages.Length - 1, (k, cluster) =>
            result.Stages[cluster + 1].Edges.Average(edge => Math.Abs(result.Reduction.Edge[edge, k])));
        var spare = loadings.Columns;
        return [.. Assignment.Best(loadings).Select(cluster => cluster >= 0 ? cluster : spare++)];
    }

    private void Choice()
    {
        if (result.Choice is not { } choice)
        {
            return;
        }

        Series[] lines = [.. choice.Candidates.Zip(choice.Scores).GroupBy(pair => pair.First.EdgeSparsity).Select(group => new Series(
            Model.IsSparse() ? $"γ1 = {Words.Number(group.Key, 2)}" : "",
            [.. group.Select(pair => (double)pair.First.Rank)],
            [.. group.Select(pair => pair.Second.Average())]) { Style = SeriesStyle.LineAndPoints })];
        var chosen = choice.Candidates[choice.Chosen];
        var words = Invariant($"rank {chosen.Rank}") +
            (Model.IsSparse() ? $" and sparsity [{Words.Number(chosen.EdgeSparsity)}, {Words.Number(chosen.TimeSparsity)}]" : "");
        results.Finding($"Leaving one seizure out chose {words}.");
        results.Report.Section("Choice of the model",
            "For each candidate the edges were clustered without one seizure, and scored by how much of that seizure's changes the clusters " +
                $"explain, times how well they agree with those found without the other seizures. The simplest candidate within one standard error of the best was kept: {words}.")
            .Figures(new LinePlot("Score on the held-out seizure", new Axis("Rank"), new Axis("Score"), lines)
            {
                Width = FigureWidth.Full,
                Marks = [new Mark(chosen.Rank, "chosen")],
            });
    }

    private void Methods()
    {
        var problem = result.Fit.Problem;
        var reduced = problem.Method switch
        {
            ReductionMethod.Direct => "Each edge was described by its values in all seizures",
            ReductionMethod.Mean => "Each edge was described by its mean course over the seizures",
            _ => Invariant($"The edge x time x seizure tensor was reduced to {Words.Count(problem.Rank, "component")} with {Model.MethodName()}") +
                (Model.IsSparse() ? Invariant($" (γ1 = {problem.EdgeSparsity:G3}, γ2 = {problem.TimeSparsity:G3})") : "") +
                (result.Fit.Starts.Length > 1 ? Invariant($", keeping the best of {result.Fit.Starts.Length} starts") : ""),
        };
        results.Methods(
            Invariant($"{networks.Method} {reduced} (Frusque et al. 2019). The edges were then grouped into {result.Study.Clusters()} clusters by k-means++ with ") +
                Invariant($"{ClusterEdges.Starts} starts, and the largest was taken as the background. A cluster's onset is the start of a box fitted to its mean departure from the background."),
            Paper);
    }

    private Stretch Span(int number, SeizureStage stage) =>
        new(networks.Times[stage.Active.First], networks.Times[stage.Active.Last], Colour: number - 1);

    private string Describe(SeizureStage stage)
    {
        var degrees = Edges.Degrees(stage.Edges, networks.Channels.Length);
        var joined = networks.Channels.Zip(degrees).Where(pair => pair.Second > 0).OrderByDescending(pair => pair.Second).Select(pair =>
            pair.First.Name);
        return $"{Words.Count(stage.Edges.Length, "edge")} joining channels {Words.List(joined)}, " +
            (stage.IsBelow ? "less locked than the background " : "") +
            (stage.IsSteady ? "throughout." : $"from {networks.At(stage.Active.First)} to {networks.At(stage.Active.Last)}.");
    }
}
