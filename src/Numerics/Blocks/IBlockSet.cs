namespace Polyad.Numerics.Blocks;

/// <summary>
/// The local half of an algorithm: what one block does with its own tensor. A step is a record of small values, as it
/// may travel to another silo. Within a process nothing is copied: a step may not be changed once sent, nor its result
/// before the next step.
/// </summary>
internal interface IBlockStep<out TResult> : IBlockStep
    where TResult : class
{
    new TResult Apply(Block block);

    object IBlockStep.Apply(Block block) => Apply(block);
}

internal interface IBlockStep
{
    object Apply(Block block);
}

/// <summary>What the coordinating half of an algorithm knows of a block without asking it.</summary>
internal sealed record BlockShape(int[] Shape, double Norm);

/// <summary>
/// The blocks of one problem, in this process or in grains. An algorithm sums their results in block order.
/// </summary>
internal interface IBlockSet
{
    IReadOnlyList<BlockShape> Shapes { get; }

    /// <summary>
    /// Whether enough time has passed that the algorithm should call <see cref="CheckpointAsync"/> at its next chance.
    /// </summary>
    bool CheckpointDue { get; }

    /// <summary>Applies step(i) to block i, for all blocks at once.</summary>
    Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class;

    /// <summary>Saves every block's <see cref="Block.Saved"/> together with the coordinator's own state.</summary>
    Task CheckpointAsync<TState>(TState state)
        where TState : class;

    /// <summary>
    /// Returns the state of the last checkpoint and gives the blocks theirs back; null when there is none.
    /// </summary>
    Task<TState?> RestoreAsync<TState>()
        where TState : class;
}

internal static class BlockSetExtensions
{
    public static Task<TResult[]> MapAsync<TResult>(this IBlockSet blocks, IBlockStep<TResult> step)
        where TResult : class => blocks.MapAsync(_ => step);
}

/// <summary>The result of a step that has nothing to say.</summary>
internal sealed record Acknowledgement;
