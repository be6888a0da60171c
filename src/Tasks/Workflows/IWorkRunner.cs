using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Workflows;

/// <summary>Has work done somewhere, and returns what <see cref="Work.ExecuteAsync"/> gave.</summary>
internal interface IWorkRunner
{
    /// <summary>About how many tasks can run at once. It may decide how much is handed out, never a result.</summary>
    int Capacity { get; }

    /// <summary>How many silos that capacity is divided among.</summary>
    int Silos => 1;

    /// <summary>Of the release that does the work.</summary>
    Revisions Revisions { get; }

    Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report);
}

/// <summary>Does work on the spot, for a whole small study inside one worker.</summary>
internal sealed class InlineRunner(
    IStore store,
    Revisions revisions,
    Func<DenseTensor[], IBlockSet>? createBlocks = null
) : IWorkRunner
{
    public int Capacity => 1;

    public Revisions Revisions => revisions;

    public Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
    {
        DenseTensor[] tensors = [.. work.BlockTensors().Select(store.GetTensor)];
        var blocks = createBlocks?.Invoke(tensors) ?? new LocalBlocks(tensors).Keeping(store);
        return work.ExecuteAsync(new WorkContext(name, store, blocks, report, revisions), TimeProvider.System);
    }
}
