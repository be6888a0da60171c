using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

/// <param name="CoreConsistency">In percent.</param>
internal sealed record RankStep(int Rank, double Fit, double CoreConsistency, int Iterations, StopReason Stop);

/// <summary>One session's networks at the rank that was given or chosen.</summary>
/// <param name="Model">Channel, frequency and time.</param>
/// <param name="Recovery">For each planted network, its congruence with its match; null for real data.</param>
internal sealed record SessionFit(SubjectTensor Tensor, CpPath Path, CpRun Run, CpModel Model, double[]? Recovery)
{
    // Blocks store time first, then the channels, whose factor takes the scale.
    private const int ChannelAxis = 1;

    public int Rank => Model.Weights.Length;

    /// <param name="given">Null takes the last rank before core consistency first falls below 90%.</param>
    public static async Task<SessionFit> OfAsync(NetworksStudy study, SessionData data, int? given, Job job)
    {
        var settings = study.Model;
        var tensor = data.Tensor;
        var problem = settings.Problem(tensor.Blocks.Length, 1, tensor.Missing > 0);
        var sequential = settings.Method == NetworksMethod.Srscpd;
        var path = new CpPath(job, tensor.Blocks, problem, sequential, study.Seed, settings.Starts);
        var rank = given ?? 1;
        while (
            given is null
            && rank < settings.MaxRank
            && await path.CoreConsistencyAsync(rank + 1, ChannelAxis) >= CoreConsistency.Supported
        )
        {
            rank++;
        }

        var model = CpModel.Of((await path.SolutionAsync(rank)).Factors, tensor.StoredOrder());
        var recovery = data.Truth is null ? null : Congruence.Recovery(job.Store.Get(data.Truth), model.Factors);
        return new SessionFit(tensor, path, await path.RunAsync(rank), model, recovery);
    }

    public async Task<RankStep[]> StepsAsync(int first, int last)
    {
        List<RankStep> steps = [];
        for (var rank = first; rank <= last; rank++)
        {
            var run = await Path.RunAsync(rank);
            var consistency = await Path.CoreConsistencyAsync(rank, ChannelAxis);
            steps.Add(new RankStep(rank, run.Fit, consistency, run.Iterations, run.Stop));
        }

        return [.. steps];
    }
}
