using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

/// <summary>Where a coordinator's blocks live.</summary>
internal interface IBlockHost
{
    TensorRef[] Tensors { get; }

    /// <summary>Whether a silo that is needed is shutting down.</summary>
    bool MustMove { get; }

    Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class;

    /// <summary>Called just after a checkpoint. Throws if the blocks should now be somewhere else.</summary>
    void MoveIfNeeded();
}

internal static class HostedBlock
{
    /// <summary>The store that the block's host left with it.</summary>
    public static IStore Store(this Block block) =>
        block.Keep<IStore>(() => throw new InvalidOperationException("This block has no store."));
}

/// <summary>Hosted blocks as an algorithm sees them, with checkpoints from time to time.</summary>
internal sealed class CheckpointedBlocks(IBlockHost host, CheckpointLog log, TimeProvider time) : IBlockSet
{
    private readonly CheckpointPace pace = new();

    private long lastCheckpoint = time.GetTimestamp();

    public IReadOnlyList<BlockShape> Shapes { get; } =
    [.. host.Tensors.Select(tensor => new BlockShape(tensor.Shape, tensor.Norm()))];

    public bool CheckpointDue => host.MustMove || time.GetElapsedTime(lastCheckpoint) > pace.Interval;

    public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class => host.MapAsync(step);

    public async Task CheckpointAsync<TState>(TState state)
        where TState : class
    {
        var started = time.GetTimestamp();
        var saved = await log.SaveAsync(host, state);
        if (saved)
        {
            pace.Took(time.GetElapsedTime(started));
        }

        if (saved || host.MustMove)
        {
            host.MoveIfNeeded();
        }

        lastCheckpoint = time.GetTimestamp();
    }

    public Task<TState?> RestoreAsync<TState>()
        where TState : class => log.RestoreAsync<TState>(host);
}
