using Polyad.Analyses.Results;
using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Numerics.Seizures;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Seizures;

/// <summary>How a seizure study was done, and what to beware of.</summary>
internal static class SeizureMethods
{
    public static string Of(SeizureResult result) =>
        Paragraph(
            result.Networks.Method,
            $"{Reduced(result)} (Frusque et al. 2019).",
            $"The edges were then grouped into {Count(result.Study.Clusters(), "cluster")} by k-means++ with "
                + $"{Count(ClusterEdges.Starts, "start")}, and the largest was taken as the background.",
            Timing(result.Study.Model),
            result.Obstacle is null ? Test(result.Networks) : null,
            "Channels were ranked by the onset of their first stage, and then by their edges' summed change in it."
        );

    public static IEnumerable<string> Warnings(SeizureResult result)
    {
        var problem = result.Fit.Problem;
        var unused = result.Fit.Kept.Unused;
        var sparse = result.Study.Model.IsSparse();
        if (result.AbandonedSparsity is { } abandoned)
        {
            yield return $"model.sparsity = [{Number(abandoned)}, 1] left no edge, "
                + $"so [{Number(problem.EdgeSparsity)}, 1] was fitted. "
                + "Fewer seizures and weaker locking need a lower first number.";
        }

        if (unused > 0)
        {
            yield return $"{Number(unused)} of the {Count(problem.Rank, "component")} kept no edge. "
                + $"Lower model.rank{(sparse ? " or model.sparsity" : "")}.";
        }

        if (result.Stages.Length < result.Study.Clusters())
        {
            yield return $"model.clusters = {Number(result.Study.Clusters())}, but the reduced edges form only "
                + $"{Count(result.Stages.Length, "distinct group")}.";
        }

        if (result.Reduction.Stop == StopReason.MaxIterations)
        {
            yield return $"The fit stopped at its limit of {Count(problem.MaxIterations, "iteration")}, "
                + "before it converged. Raise model.max_iterations.";
        }

        if (
            result.Study.Model.Baseline is null
            && result.Stages.Skip(1).Any(stage => stage is { IsTimed: true, Active.First: 0 })
        )
        {
            yield return "A stage seems to run from the very start, so its onset was not seen, and its channels "
                + "lead the ranking for that reason. They may instead be losing their locking later on. "
                + "Set model.baseline to a time before the seizures.";
        }

        if (result.IsBackgroundAMinority)
        {
            var remedy = sparse ? "A larger model.sparsity" : "A sparse method such as hossvd";
            yield return "The largest cluster is called the background, but it holds fewer than half of the edges: "
                + $"many edges take part in the seizures. {remedy} keeps only the strongest.";
        }
    }

    private static string Timing(SeizureModelSettings model)
    {
        var reference = model.Baseline is var (from, to) ? $" from the baseline, {Number(from)} to {Number(to)}" : "";
        return $"Each cluster was timed by a box fitted to the rise or fall of its own mean phase locking{reference}.";
    }

    private static string Test(NetworkSet networks)
    {
        var leftOut = networks.Ends.AtStart + networks.Ends.AtEnd;
        return Paragraph(
            "A cluster was taken for a stage if its edges' courses agreed between the seizures more than the best "
                + $"edges did in {Count(StageEvidence.Copies, "null copy", "null copies")}, at a level of "
                + $"{Percent(Finding.Level)} over all clusters. A copy mixed the seizures by a random rotation of each "
                + "coefficient of their cosine transforms, the same for all edges.",
            leftOut > 0 ? $"The test left out {Count(leftOut, "window")} within the filter's reach of the ends." : null
        );
    }

    private static string Reduced(SeizureResult result) =>
        result.Fit.Problem.Method switch
        {
            ReductionMethod.Direct => "Each edge was described by its values in all seizures",
            ReductionMethod.Mean => "Each edge was described by its mean course over the seizures",
            _ => Factored(result.Study.Model, result.Fit),
        };

    private static string Factored(SeizureModelSettings model, SeizureFit fit)
    {
        var problem = fit.Problem;
        var penalties = model.IsSparse()
            ? Invariant($" (γ1 = {problem.EdgeSparsity:G3}, γ2 = {problem.TimeSparsity:G3})")
            : "";
        var starts = fit.Starts.Length > 1 ? $", keeping the best of {Count(fit.Starts.Length, "start")}" : "";
        return $"The edge x time x seizure tensor was reduced to {Count(problem.Rank, "component")} "
            + $"with {model.MethodName()}{penalties}{starts}";
    }
}
