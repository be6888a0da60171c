using Polyad.Numerics.Seizures;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Seizures;

/// <summary>How "auto" chose the rank and the sparsity.</summary>
/// <param name="Candidates">The simplest first: by falling sparsity, then by rising rank.</param>
/// <param name="Scores">[candidate][held-out seizure].</param>
internal sealed record SeizureChoice(ReductionProblem[] Candidates, double[][] Scores, int Chosen)
{
    public const int HighestRank = 6;

    private const int MostStarts = 4;

    /// <summary>
    /// γ1 at γ2 = 1, as multiples of the data's root mean square, which HOsSVD's sum of S seizures raises by √S.
    /// </summary>
    private static readonly double[] Strengths = [1.5, 1, 0.5, 0.25, 0.125, 0.0625];

    public ReductionProblem Problem => Candidates[Chosen];

    public static async Task<SeizureChoice> RunAsync(SeizuresStudy study, TensorRef stack, Job job)
    {
        var model = study.Model;
        var problem = study.Problem();
        var edges = stack.Shape[0];
        var seizures = stack.Shape[1];
        var times = stack.Shape[2];
        var averaged = model.Method == ReductionMethod.Hossvd ? 1 : seizures;
        var typical = stack.Norm() / Math.Sqrt((double)edges * times * averaged);
        var ranks =
            model.Rank?.IsAuto() == true
                ? Enumerable.Range(1, Math.Min(HighestRank, Math.Min(edges, times)))
                : [problem.Rank];
        var penalties =
            model.Sparsity?.IsAuto() == true
                ? Strengths.Select(strength => strength * typical)
                : [problem.EdgeSparsity];
        ReductionProblem[] candidates =
        [
            .. penalties.SelectMany(penalty =>
                ranks.Select(rank => problem with { Rank = rank, EdgeSparsity = penalty })
            ),
        ];
        var starts = Math.Min(MostStarts, model.StartCount());
        var scores = await job.RunAllAsync(
            candidates.Select(candidate => new LeaveOneOut(stack, candidate, starts, study.Clusters(), study.Seed))
        );
        return new(candidates, scores, HeldOutSeizure.Choose(scores));
    }

    /// <summary>For each sparsity, the mean score at each rank.</summary>
    public IEnumerable<(double Sparsity, double[] Ranks, double[] MeanScores)> Curves()
    {
        var scored = Candidates.Zip(Scores, (candidate, scores) => (Candidate: candidate, Mean: scores.Average()));
        foreach (var curve in scored.GroupBy(point => point.Candidate.EdgeSparsity))
        {
            double[] ranks = [.. curve.Select(point => (double)point.Candidate.Rank)];
            yield return (curve.Key, ranks, [.. curve.Select(point => point.Mean)]);
        }
    }
}
