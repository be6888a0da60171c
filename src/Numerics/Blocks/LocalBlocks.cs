using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Blocks;

/// <summary>
/// Blocks in this process, driven by a loop. Its tasks are complete when they are returned, and it takes no
/// checkpoints.
/// </summary>
internal sealed class LocalBlocks(params IReadOnlyList<DenseTensor> tensors) : IBlockSet
{
    private readonly Block[] blocks = [.. tensors.Select((tensor, index) => new Block(index, tensor))];

    public IReadOnlyList<BlockShape> Shapes { get; } =
    [.. tensors.Select(tensor => new BlockShape([.. tensor.Shape], tensor.Norm))];

    public bool CheckpointDue => false;

    /// <summary>Leaves something with every block, as its host may.</summary>
    public LocalBlocks Keeping<T>(T value)
        where T : class
    {
        Array.ForEach(blocks, block => block.Keep(() => value));
        return this;
    }

    public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class
    {
        var steps = blocks.Select(block => step(block.Index)).ToArray();
        return Task.FromResult(Parallelism.Map(blocks.Length, index => steps[index].Apply(blocks[index])));
    }

    public Task CheckpointAsync<TState>(TState state)
        where TState : class => Task.CompletedTask;

    public Task<TState?> RestoreAsync<TState>()
        where TState : class => Task.FromResult<TState?>(null);
}
