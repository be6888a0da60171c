using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Framework;

/// <summary>
/// A <see cref="CompressedTensor"/> in the store, for all runs, ranks and cells that need that width.
/// </summary>
internal sealed record CompressedRef(TensorRef Basis, TensorRef Core)
{
    /// <summary>For each block, or none if the problem is not compressed.</summary>
    public static async Task<CompressedRef?[]> OfAsync(TensorRef[] blocks, CpProblem problem, Job job)
    {
        var widths = CpCompression.Widths([.. blocks.Select(block => block.Shape)], problem);
        return widths.Any(width => width > 0) ? await Task.WhenAll(blocks.Zip(widths, CompressAsync)) : [];

        async Task<CompressedRef?> CompressAsync(TensorRef block, int width) =>
            width > 0 ? await job.RunAsync(new CompressBlock(block, width)) : null;
    }
}

[Recorded("cp-compress")]
internal sealed record CompressBlock(TensorRef Block, int Width) : WorkerTask<CompressedRef>
{
    public override string Stage() => "Compressing";

    public override bool IsFit() => true;

    public override long MemoryBytes() => sizeof(double) * CompressedTensor.WorkingEntries(Block.Shape, Width);

    public override CompressedRef Run(WorkContext context)
    {
        var (basis, core) = CompressedTensor.Of(context.Store.GetTensor(Block), Width);
        return new CompressedRef(context.Store.PutTensor(basis), context.Store.PutTensor(core));
    }
}

/// <summary>Maps a block's compressed tensor. A block without a store makes the same one when the fit opens.</summary>
internal sealed record LoadCompressed(CompressedRef? Compressed) : IBlockStep<Acknowledgement>
{
    public Acknowledgement Apply(Block block)
    {
        if (Compressed is var (basis, core) && block.Kept<IStore>() is { } store)
        {
            new CompressedTensor(store.GetTensor(basis), store.GetTensor(core)).LeaveWith(block);
        }

        return new();
    }
}
