using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Framework;

/// <summary>
/// The CP fits of one tensor at any rank, each made when first asked for: from random starts, or by SRSCPD from the
/// rank below.
/// </summary>
/// <param name="blocks">The tensor's stretches.</param>
/// <param name="problem">At any rank.</param>
internal sealed class CpPath(Job job, TensorRef[] blocks, CpProblem problem, bool sequential, long seed, int starts)
{
    private readonly Dictionary<int, CpRun> runs = [];

    public async Task<CpRun> RunAsync(int rank)
    {
        if (runs.TryGetValue(rank, out var run))
        {
            return run;
        }

        if (!sequential)
        {
            await FitAsync(problem.AtRank(rank), BestStart.Random(seed, starts));
        }
        else
        {
            var previous = rank > 1 ? await SolutionAsync(rank - 1) : null;
            CpFitter fit = async (step, group) => job.Store.Get((await FitAsync(step, group)).Solution);
            await Srscpd.NextAsync(fit, problem, previous, seed, starts);
        }

        return runs[rank];
    }

    public async Task<CpSolution> SolutionAsync(int rank) => job.Store.Get((await RunAsync(rank)).Solution);

    /// <param name="scaledAxis">The stored axis that results put first.</param>
    public async Task<double> CoreConsistencyAsync(int rank, int scaledAxis) =>
        await job.RunAsync(
            new CoreConsistencyWork(blocks, (await RunAsync(rank)).Solution, rank, scaledAxis, problem.HasMissing)
        );

    /// <summary>The last fit made at a rank is the one that stands for it.</summary>
    private async Task<CpRun> FitAsync(CpProblem step, CpStart[] group)
    {
        var stage = sequential ? "Growing the model" : "Fitting starts";
        var fitted = group[0].Initial is not { } initial
            ? await job.FitCpAsync(stage, blocks, step, group)
            : await job.RunAsync(
                new WarmCpFit(
                    stage,
                    blocks,
                    step,
                    [.. group.Select(start => start with { Initial = null })],
                    job.Store.Put(initial)
                )
                {
                    Compressed = await CompressedRef.OfAsync(blocks, step, job),
                }
            );
        return runs[step.Ranks[0]] = fitted.Best();
    }
}

// Networks uses these two as well. A sweep cell of format 1 takes "decompose/" to mean that analysis alone, so raise
// the revision of "networks/scores" whenever one of theirs is raised.

/// <summary>Starts that begin from the same factors, which for a long recording are too large for a message.</summary>
[Recorded("decompose/warm-cp-fit")]
internal sealed record WarmCpFit(
    string Label,
    TensorRef[] Blocks,
    CpProblem Problem,
    CpStart[] Starts,
    Stored<Matrix[][]> Initial
) : Work<CpRun[]>
{
    /// <inheritdoc cref="CpFit.Compressed"/>
    public CompressedRef?[] Compressed { get; init; } = [];

    public override string Stage() => Label;

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes() => new CpFit(Label, Blocks, Problem, Starts).MemoryBytes();

    public override Task<CpRun[]> RunAsync(WorkContext context)
    {
        var initial = context.Store.Get(Initial);
        CpStart[] warm = [.. Starts.Select(start => start with { Initial = initial })];
        return new CpFit(Label, Blocks, Problem, warm) { Compressed = Compressed }.RunAsync(context);
    }
}

[Recorded("decompose/core-consistency-work")]
internal sealed record CoreConsistencyWork(
    TensorRef[] Blocks,
    Stored<CpSolution> Solution,
    int Rank,
    int ScaledAxis,
    bool HasMissing
) : Work<double>
{
    public override string Stage() => "Measuring core consistency";

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes() =>
        Blocks.Max(block =>
        {
            var filledCopy = HasMissing ? block.Bytes() : 0;
            var projections = 2 * block.Bytes() * Rank / Math.Max(block.Shape.Max(), Rank);
            return filledCopy + projections;
        });

    public override Task<double> RunAsync(WorkContext context) =>
        CoreConsistency.OfAsync(context.Blocks, context.Store.Get(Solution).Factors, ScaledAxis, HasMissing);
}
