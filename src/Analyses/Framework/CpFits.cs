using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Framework;

/// <summary>
/// One finished start. Its factors stay in the store, so that memory does not grow with the number of starts.
/// </summary>
internal sealed record CpRun(
    double Fit,
    double RelativeError,
    int Iterations,
    StopReason Stop,
    Stored<CpSolution> Solution
);

/// <summary>Coupled CP as work of a job.</summary>
internal static class CpFits
{
    /// <summary>Fits every start, and returns the runs in the starts' order.</summary>
    public static async Task<CpRun[]> FitCpAsync(
        this Job job,
        string stage,
        TensorRef[] blocks,
        CpProblem problem,
        IReadOnlyList<CpStart> starts
    )
    {
        var compressed = await CompressedRef.OfAsync(blocks, problem, job);
        var groups = new CpGroups(blocks, problem, [.. starts]);
        var apart = groups.WorkApart(job.Capacity);
        var results = await job.RunAllAsync(
            groups
                .For(job)
                .Select(group => new CpFit(stage, blocks, problem, group) { Compressed = compressed, Apart = apart })
        );
        return [.. results.SelectMany(runs => runs)];
    }

    /// <summary>The run with the least error; the earliest among equals.</summary>
    public static CpRun Best(this IEnumerable<CpRun> runs) => runs.MinBy(run => run.RelativeError)!;
}

[Recorded("cp-fit")]
internal sealed record CpFit(string Label, TensorRef[] Blocks, CpProblem Problem, CpStart[] Starts) : Work<CpRun[]>
{
    /// <summary>For each block, or none. They save time, and change no result.</summary>
    public CompressedRef?[] Compressed { get; init; } = [];

    /// <inheritdoc cref="CpGroups.WorkApart"/>
    public bool Apart { get; init; }

    public override string Stage() => Label;

    public override bool KeepsBlocks() => Apart;

    public override bool IsFit() => true;

    public override TensorRef[] BlockTensors() => Blocks;

    public override long MemoryBytes() =>
        CpSolver.WorkingBytes([.. Blocks.Select(block => block.Shape)], Problem, Starts.Length);

    public override async Task<CpRun[]> RunAsync(WorkContext context)
    {
        // Each start is recorded as it ends, so that neither a crash nor asking for more starts repeats it.
        StoreKey[] names =
        [
            .. Starts.Select(start => context.Revisions.NameOf(new CpFit("", Blocks, Problem, [start]))),
        ];
        var runs = names.Select(context.Store.Recall<CpRun>).ToArray();
        if (Compressed.Length > 0)
        {
            await context.Blocks.MapAsync(block => new LoadCompressed(Compressed[block]));
        }

        await CpSolver.RunAsync(
            context.Blocks,
            Problem,
            Starts,
            new CpObserver(index => runs[index] is not null, Record, context.Report)
        );
        return runs!;

        void Record(int index, CpSolution solution)
        {
            var run = new CpRun(
                solution.Fit,
                solution.RelativeError,
                solution.FitHistory.Length,
                solution.Stop,
                context.Store.Put(solution)
            );
            context.Store.Remember(names[index], runs[index] = run);
        }
    }
}
