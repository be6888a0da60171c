using Polyad.Numerics.Blocks;

namespace Polyad.Numerics.Tests;

/// <summary>Blocks that take a checkpoint at every chance, and are lost straight after it.</summary>
internal sealed class CrashingBlocks(DenseTensor[] tensors, CrashingBlocks.Checkpoints checkpoints) : IBlockSet
{
    private readonly Block[] blocks = [.. tensors.Select((tensor, index) => new Block(index, tensor))];

    public IReadOnlyList<BlockShape> Shapes { get; } = new LocalBlocks(tensors).Shapes;

    public bool CheckpointDue => true;

    public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class => Task.FromResult(blocks.Select(block => step(block.Index).Apply(block)).ToArray());

    public Task CheckpointAsync<TState>(TState state)
        where TState : class
    {
        checkpoints.State = state;
        checkpoints.Parts = [.. blocks.Select(block => block.Saved)];
        throw new OperationCanceledException();
    }

    public Task<TState?> RestoreAsync<TState>()
        where TState : class
    {
        Array.ForEach(blocks, block => block.Saved = checkpoints.Parts?[block.Index]);
        return Task.FromResult((TState?)checkpoints.State);
    }

    internal sealed class Checkpoints
    {
        public object? State { get; set; }

        public object?[]? Parts { get; set; }
    }
}
