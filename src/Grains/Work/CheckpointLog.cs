using Polyad.Analyses.Storage;
using Polyad.Grains.Interfaces.Work;
using Polyad.Numerics.Blocks;

namespace Polyad.Grains.Work;

/// <param name="Stamp">Makes its files unlike any other checkpoint's, so that they can be removed without asking who else uses them.</param>
internal sealed record Checkpoint(Guid Stamp, byte[] State, Stored<BlockPart>[] Parts);

internal sealed record BlockPart(Guid Stamp, EncodedParcel? Saved);

internal sealed record SaveBlock(Guid Stamp) : IBlockStep<Stored<BlockPart>>
{
    public Stored<BlockPart> Apply(Block block) => block.Store().Put(new BlockPart(Stamp, block.Saved is null ? null : Parcels.Encode(block.Saved)));
}

/// <param name="Part">Null leaves the block with nothing saved.</param>
internal sealed record RestoreBlock(Stored<BlockPart>? Part) : IBlockStep<Acknowledgement>
{
    public Acknowledgement Apply(Block block)
    {
        block.Saved = Part is not null && block.Store().Get(Part).Saved is { } saved ? Parcels.Decode<object>(saved) : null;
        return new();
    }
}

/// <summary>A task's one checkpoint. The blocks write their parts, then a single write of the coordinator's state commits them all.</summary>
internal sealed class CheckpointLog(IStore store, string? committed, Func<StoreKey, Task<bool>> commit)
{
    /// <summary>Also those of writes that failed, since such a write may have reached the database all the same.</summary>
    private readonly List<StoreKey> files = [];
    private Stored<Checkpoint>? latest = committed is null ? null : new(new StoreKey(committed));

    public async Task SaveAsync(IBlockHost blocks, object state)
    {
        var stamp = Guid.NewGuid();
        var parts = await blocks.MapAsync(_ => new SaveBlock(stamp));
        latest = store.Put(new Checkpoint(stamp, ValueCodec.Encode(state), parts));
        if (await commit(latest.Key))
        {
            Discard();
        }

        files.AddRange([latest.Key, .. parts.Select(part => part.Key)]);
    }

    /// <summary>A damaged checkpoint counts as none: the task starts afresh and reaches the same result.</summary>
    public async Task<TState?> RestoreAsync<TState>(IBlockHost blocks) where TState : class
    {
        try
        {
            if (latest is null)
            {
                return null;
            }

            var checkpoint = store.Get(latest);
            files.AddRange([latest.Key, .. checkpoint.Parts.Select(part => part.Key)]);
            await blocks.MapAsync(index => new RestoreBlock(checkpoint.Parts[index]));
            return ValueCodec.Decode<TState>(checkpoint.State);
        }
        catch (StoreDamagedException damaged) when (damaged.Key == latest!.Key || files.Contains(damaged.Key))
        {
            await blocks.MapAsync(_ => new RestoreBlock(null));
            return null;
        }
    }

    public void Discard()
    {
        files.ForEach(store.Remove);
        files.Clear();
    }
}
