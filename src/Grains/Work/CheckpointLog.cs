using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

/// <param name="Stamp">
/// Makes its files unlike any other checkpoint's, so that nothing else can be using them when they go.
/// </param>
internal sealed record Checkpoint(Guid Stamp, byte[] State, Stored<BlockPart>[] Parts);

internal sealed record BlockPart(Guid Stamp, EncodedParcel? Saved);

internal sealed record SaveBlock(Guid Stamp) : IBlockStep<Stored<BlockPart>>
{
    public Stored<BlockPart> Apply(Block block) =>
        block.Store().Put(new BlockPart(Stamp, block.Saved is null ? null : Parcels.Encode(block.Saved)));
}

/// <param name="Part">Null leaves the block with nothing saved.</param>
internal sealed record RestoreBlock(Stored<BlockPart>? Part) : IBlockStep<Acknowledgement>
{
    public Acknowledgement Apply(Block block)
    {
        block.Saved =
            Part is not null && block.Store().Get(Part).Saved is { } saved
                ? Parcels.Decode<object>(saved.Type, saved.Bytes)
                : null;
        return new();
    }
}

/// <summary>
/// A task's one checkpoint. The blocks write their parts, then a single write of the coordinator's state commits them
/// all.
/// </summary>
internal sealed class CheckpointLog(
    RunningWork running,
    Node node,
    string? committed,
    Func<StoreKey, Task<bool>> commit
)
{
    /// <summary>
    /// The files of the committed checkpoint, and of a newer one that the database was not there to commit.
    /// </summary>
    private StoreKey[] committedFiles = [],
        uncommittedFiles = [];
    private Stored<Checkpoint>? latest = committed is null ? null : new(new StoreKey(committed));

    /// <summary>False if the store or the database is away. The fit then goes on without this checkpoint.</summary>
    public async Task<bool> SaveAsync(IBlockHost blocks, object state)
    {
        try
        {
            var stamp = Guid.NewGuid();
            var parts = await blocks.MapAsync(_ => new SaveBlock(stamp));
            latest = running.Store.Put(new Checkpoint(stamp, ValueCodec.Encode(state), parts));
            return await CommitAsync([latest.Key, .. parts.Select(part => part.Key)]);
        }
        catch (StoreUnavailableException away)
        {
            node.Logger.StateNotSaved(running.Name.Text, away.Message);
            return false;
        }
    }

    /// <summary>A damaged checkpoint counts as none: the task starts afresh and reaches the same result.</summary>
    public async Task<TState?> RestoreAsync<TState>(IBlockHost blocks)
        where TState : class
    {
        try
        {
            if (latest is null)
            {
                return null;
            }

            var checkpoint = running.Store.Get(latest);
            committedFiles =
                uncommittedFiles.Length > 0
                    ? committedFiles
                    : [latest.Key, .. checkpoint.Parts.Select(part => part.Key)];
            await blocks.MapAsync(index => new RestoreBlock(checkpoint.Parts[index]));
            return ValueCodec.Decode<TState>(checkpoint.State);
        }
        catch (StoreDamagedException damaged)
            when (damaged.Key == latest!.Key || committedFiles.Concat(uncommittedFiles).Contains(damaged.Key))
        {
            await blocks.MapAsync(_ => new RestoreBlock(null));
            return null;
        }
    }

    public async Task DiscardAsync()
    {
        await RemoveAsync([.. committedFiles, .. uncommittedFiles]);
        committedFiles = uncommittedFiles = [];
    }

    private async Task<bool> CommitAsync(StoreKey[] files)
    {
        if (!await commit(files[0]))
        {
            await RemoveAsync(uncommittedFiles);
            uncommittedFiles = files;
            return false;
        }

        await DiscardAsync();
        committedFiles = files;
        return true;
    }

    /// <summary>A file that cannot be removed now goes with its job.</summary>
    private async Task RemoveAsync(StoreKey[] files) =>
        await Task.WhenAll(files.Select(node.Store.RemoveAsync)).EndsWithinAsync(Timeout.InfiniteTimeSpan);
}
