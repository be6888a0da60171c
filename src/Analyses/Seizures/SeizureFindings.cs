using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Seizures;
using Polyad.Reports;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Seizures;

/// <summary>A seizure study in words: its findings, warnings and methods.</summary>
internal static class SeizureFindings
{
    private const int MostStagesNamed = 6;

    public static void Write(SeizureResult result, ResultWriter results)
    {
        Headlines(result, results);
        Warnings(result, results);
        Methods(result, results);
    }

    public static string Name(int cluster) => $"Cluster {Number(cluster)}";

    public static string Describe(SeizureResult result, SeizureStage stage)
    {
        var networks = result.Networks;
        var joined = networks
            .Channels.Zip(Edges.Degrees(stage.Edges, networks.Channels.Length))
            .Where(pair => pair.Second > 0)
            .OrderByDescending(pair => pair.Second)
            .Select(pair => Channel(pair.First.Name));
        var from = stage.Active.First == 0 ? "the start" : networks.At(stage.Active.First);
        var to = stage.Active.Last == networks.Times.Length - 1 ? "the end" : networks.At(stage.Active.Last);
        return $"{Count(stage.Edges.Length, "edge")} joining channels {List(joined)}, "
            + (stage.IsBelow ? "less locked than the background " : "")
            + (stage.IsSteady ? "throughout." : $"from {from} to {to}.");
    }

    private static void Headlines(SeizureResult result, ResultWriter results)
    {
        var networks = result.Networks;
        var model = result.Study.Model;
        var facts = results.Report.Facts;
        var outside = $"{Number(networks.EdgeCount - result.Stages[0].Edges.Length)} of {Number(networks.EdgeCount)}";
        facts.Add(new("Seizures", Number(networks.Names.Length)));
        facts.Add(new("Channels", Number(networks.Channels.Length)));
        facts.Add(new("Edges outside the background", outside));
        if (model.HasRank())
        {
            facts.Add(new("Rank", Number(result.Fit.Problem.Rank)));
        }

        if (result.Agreement.Length > 0)
        {
            var best = Number(result.Agreement.Max());
            var tries = Count(result.Agreement.Length, "try", "tries");
            facts.Add(new("Adjusted Rand index", best));
            results.Finding(
                Paragraph(
                    $"The clusters agree with the planted classes at an adjusted Rand index of {best}.",
                    result.Agreement.Length > 1
                        ? $"That is the best of {tries}, picked by an oracle that knows the truth, as no real study can."
                        : null
                )
            );
        }

        results.Finding(
            $"With {model.MethodName()}, {outside} edges stand out from the background, in {Count(result.Stages.Length - 1, "cluster")}."
        );
        var stages = result.Stages.Index().Skip(1).OrderBy(stage => stage.Item.IsSteady).Take(MostStagesNamed);
        foreach (var (place, (number, stage)) in stages.Index())
        {
            results.Finding(
                $"{Name(number)}{(place == 0 && !stage.IsSteady ? " comes first" : "")}: {Describe(result, stage)}"
            );
        }
    }

    private static void Warnings(SeizureResult result, ResultWriter results)
    {
        var problem = result.Fit.Problem;
        var unused = result.Fit.Kept.Unused;
        var sparse = result.Study.Model.IsSparse();
        if (unused > 0)
        {
            results.Warn(
                $"{Number(unused)} of the {Count(problem.Rank, "component")} kept no edge. "
                    + $"Lower model.rank{(sparse ? " or model.sparsity" : "")}."
            );
        }

        if (result.Stages.Length < result.Study.Clusters())
        {
            results.Warn(
                $"model.clusters = {Number(result.Study.Clusters())}, but the reduced edges form only "
                    + $"{Count(result.Stages.Length, "distinct group")}."
            );
        }

        if (result.Reduction.Stop == StopReason.MaxIterations)
        {
            results.Warn(
                $"The fit stopped at its limit of {Count(problem.MaxIterations, "iteration")}, before it converged. "
                    + "Raise model.max_iterations."
            );
        }

        if (2 * result.Stages[0].Edges.Length < result.Networks.EdgeCount)
        {
            results.Warn(
                "The largest cluster is called the background, but it holds fewer than half of the edges: many edges take part in "
                    + $"the seizures. {(sparse ? "A larger model.sparsity" : "A sparse method such as hossvd")} keeps only the strongest."
            );
        }
    }

    private static void Methods(SeizureResult result, ResultWriter results)
    {
        var problem = result.Fit.Problem;
        var model = result.Study.Model;
        var reduced = problem.Method switch
        {
            ReductionMethod.Direct => "Each edge was described by its values in all seizures",
            ReductionMethod.Mean => "Each edge was described by its mean course over the seizures",
            _ =>
                $"The edge x time x seizure tensor was reduced to {Count(problem.Rank, "component")} with {model.MethodName()}"
                    + (
                        model.IsSparse()
                            ? Invariant($" (γ1 = {problem.EdgeSparsity:G3}, γ2 = {problem.TimeSparsity:G3})")
                            : ""
                    )
                    + (
                        result.Fit.Starts.Length > 1
                            ? $", keeping the best of {Count(result.Fit.Starts.Length, "start")}"
                            : ""
                    ),
        };
        var paragraph = Paragraph(
            result.Networks.Method,
            $"{reduced} (Frusque et al. 2019).",
            $"The edges were then grouped into {Count(result.Study.Clusters(), "cluster")} by k-means++ with "
                + $"{Count(ClusterEdges.Starts, "start")}, and the largest was taken as the background.",
            "A cluster's onset is the start of a box fitted to its mean departure from the background."
        );
        results.Methods(paragraph, References.Hossvd);
    }
}
