using Polyad.Numerics.Seizures;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;
using static System.FormattableString;

namespace Polyad.Analyses.Seizures;

/// <summary>Reduces the stacked seizures from several starts, and clusters the edges of the best.</summary>
internal static class SeizureFitting
{
    /// <summary>
    /// The usual γ1 suits four seizures with strong locking. Where it leaves no edge, it is halved up to this often.
    /// </summary>
    private const int MostHalvings = 3;

    /// <summary>One fit, or all that a simulation's oracle chooses from.</summary>
    public static async Task<SeizureFit[]> CandidatesAsync(
        SeizuresStudy study,
        TensorRef stack,
        ReductionProblem problem,
        Job job
    )
    {
        if (study.Simulate?.Oracle is not { } highest || !study.Model.HasRank())
        {
            return [.. await FitAsync(study, stack, problem, clusterings: study.Simulate?.Oracle ?? 1, job)];
        }

        List<SeizureFit> fits = [];
        for (var rank = 1; rank <= highest; rank++)
        {
            fits.AddRange(await FitAsync(study, stack, problem with { Rank = rank }, clusterings: 1, job));
        }

        return [.. fits];
    }

    private static async Task<IEnumerable<SeizureFit>> FitAsync(
        SeizuresStudy study,
        TensorRef stack,
        ReductionProblem problem,
        int clusterings,
        Job job
    )
    {
        var fitted = problem;
        var starts = await StartAsync(fitted);
        for (var halvings = 0; LeavesNoEdge() && study.HasUsualSparsity() && halvings < MostHalvings; halvings++)
        {
            fitted = fitted with { EdgeSparsity = fitted.EdgeSparsity / 2 };
            starts = await StartAsync(fitted);
        }

        if (LeavesNoEdge())
        {
            var given = Invariant($"[{problem.EdgeSparsity:G4}, {problem.TimeSparsity:G4}]");
            throw Refusal.Of(
                $"model.sparsity = {given} leaves no edge in any component",
                "Lower its first number, or set sparsity = \"auto\"."
            );
        }

        var kept = starts.MinBy(start => start.Objective)!;
        var entries = stack.Shape.Aggregate(1L, (product, size) => product * size);
        var runs = await job.RunAsync(
            new ClusterEdges(kept.Reduction, study.Clusters(), study.Seed, clusterings, entries)
        );
        return runs.Select(labels => new SeizureFit(fitted, starts, kept, labels));

        Task<SeizureStart[]> StartAsync(ReductionProblem tried) =>
            job.RunAllAsync(
                Enumerable
                    .Range(0, study.Model.StartCount())
                    .Select(start => new FitSeizures(stack, tried, study.Seed, start))
            );

        bool LeavesNoEdge() => study.Model.IsSparse() && starts.MinBy(start => start.Objective)!.Unused == problem.Rank;
    }
}
