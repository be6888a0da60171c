using Polyad.Grains.Interfaces.Work;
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
            Part is not null && block.Store().Get(Part).Saved is { } saved ? Parcels.Decode<object>(saved) : null;
        return new();
    }
}

/// <summary>
/// A task's one checkpoint. The blocks write their parts, then a single write of the coordinator's state commits them
/// all.
/// </summary>
internal sealed class CheckpointLog(
    IStore store,
    IObjectStore shared,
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

    public async Task SaveAsync(IBlockHost blocks, object state)
    {
        var stamp = Guid.NewGuid();
        var parts = await blocks.MapAsync(_ => new SaveBlock(stamp));
        latest = store.Put(new Checkpoint(stamp, ValueCodec.Encode(state), parts));
        StoreKey[] files = [latest.Key, .. parts.Select(part => part.Key)];
        if (await commit(latest.Key))
        {
            await DiscardAsync();
            committedFiles = files;
        }
        else
        {
            await Task.WhenAll(uncommittedFiles.Select(shared.RemoveAsync));
            uncommittedFiles = files;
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

            var checkpoint = store.Get(latest);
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
        await Task.WhenAll(committedFiles.Concat(uncommittedFiles).Select(shared.RemoveAsync));
        committedFiles = uncommittedFiles = [];
    }
}
