using Polyad.Numerics.Blocks;

namespace Polyad.Numerics.Cp;

/// <param name="AcceptLast">The verdict on the run's last sweep.</param>
/// <param name="Beta">How far to extrapolate before this one.</param>
/// <param name="Repeats">How often the columns are updated for each MTTKRP.</param>
/// <param name="Compressed">Whether blocks that have a compressed tensor sweep that.</param>
internal readonly record struct SweepOrder(int Run, bool AcceptLast, double Beta, int Repeats, bool Compressed);

/// <summary>
/// Each run's terms for the shared columns of an axis; or, with axis 0, each run's report at the end of the sweep.
/// </summary>
internal sealed record SweepReply(int Axis, SharedTerms?[] Terms, SweepReport[] Reports);

internal sealed record BlockSolution(Matrix[] Factors, double SquaredError);

/// <param name="Problem">
/// With this block's rank alone, so that a message does not grow with the number of blocks.
/// </param>
/// <param name="Unit">The value that the solver takes as 1.</param>
/// <param name="Width">
/// Of the block's compressed tensor, which it makes unless it has been given it; 0 for none.
/// </param>
internal sealed record OpenCp(CpProblem Problem, double Unit, bool Exchanges, int Width) : IBlockStep<Acknowledgement>
{
    public Acknowledgement Apply(Block block)
    {
        var setup = new CpBlockSetup(Problem, Problem.Ranks[0], block.Tensor.Scale / Unit, Exchanges);
        var solver = new CpBlock(block, setup, Width > 0 ? CompressedTensor.Of(block, Width) : null);
        solver.Restore(block.Saved as CpBlockSnapshot[] ?? []);
        block.Keep(() => new CpSlot()).Solver = solver;
        return new();
    }
}

/// <summary>A step of the solver that <see cref="OpenCp"/> left on the block.</summary>
internal abstract record CpStep<TResult> : IBlockStep<TResult>
    where TResult : class
{
    public TResult Apply(Block block) =>
        Apply(
            block,
            block.Keep(() => new CpSlot()).Solver
                ?? throw new InvalidOperationException("No CP problem is open on this block.")
        );

    protected abstract TResult Apply(Block block, CpBlock solver);
}

internal sealed record StartRun(int Run, long Seed, int Number, Matrix[]? Initial, int Frozen) : CpStep<Acknowledgement>
{
    protected override Acknowledgement Apply(Block block, CpBlock solver)
    {
        solver.Start(Run, Seed, Number, Initial, Frozen);
        return new();
    }
}

internal sealed record BeginSweep(SweepOrder[] Orders) : CpStep<SweepReply>
{
    protected override SweepReply Apply(Block block, CpBlock solver) => solver.Begin(Orders);
}

internal sealed record ContinueSweep(int Axis, Matrix?[] Shared) : CpStep<SweepReply>
{
    protected override SweepReply Apply(Block block, CpBlock solver) => solver.Continue(Axis, Shared);
}

internal sealed record FinishRun(int Run, bool AcceptLast) : CpStep<BlockSolution>
{
    protected override BlockSolution Apply(Block block, CpBlock solver) => solver.Finish(Run, AcceptLast);
}

internal sealed record SaveRuns(int[] Runs) : CpStep<Acknowledgement>
{
    protected override Acknowledgement Apply(Block block, CpBlock solver)
    {
        block.Saved = solver.Snapshot().Where(snapshot => Runs.Contains(snapshot.Run)).ToArray();
        return new();
    }
}

file sealed class CpSlot
{
    public CpBlock? Solver { get; set; }
}
