namespace Polyad.Grains.Interfaces.Work;

/// <param name="Tensor">A reference into the store; tensors never travel.</param>
/// <param name="Coordinator">If this silo dies, the block lets go of its memory.</param>
[GenerateSerializer, Immutable, Alias("BlockOrder")]
public sealed record BlockOrder(
    [property: Id(0)] string Job,
    [property: Id(1)] int Index,
    [property: Id(2)] Parcel Tensor,
    [property: Id(3)] long MemoryBytes,
    [property: Id(4)] SiloAddress Coordinator
)
{
    /// <summary>
    /// Where it was placed. Orleans takes that only as a hint, and another silo may run another release.
    /// </summary>
    [Id(5)]
    public required SiloAddress Silo { get; init; }

    /// <summary>The name of the task that it is a part of.</summary>
    [Id(6)]
    public required string Task { get; init; }
}

/// <param name="Sequence">Counts the block's steps from 1, so that none is applied twice or skipped.</param>
[GenerateSerializer, Immutable, Alias("StepOrder")]
public sealed record StepOrder([property: Id(0)] long Sequence, [property: Id(1)] Parcel Step);

/// <param name="Leaving">The block's silo is shutting down, so this is the time for a checkpoint.</param>
[GenerateSerializer, Immutable, Alias("StepStatus")]
public sealed record StepStatus(
    [property: Id(0)] WorkPhase Phase,
    [property: Id(1)] Parcel? Result = null,
    [property: Id(2)] Failure? Failure = null,
    [property: Id(3)] bool Leaving = false
);

/// <summary>
/// One block of one attempt at a task. Its key holds the attempt's epoch, so no earlier attempt can reach it.
/// </summary>
[Alias("Block")]
public interface IBlockGrain : IGrainWithStringKey
{
    /// <summary>False if its silo has no room now.</summary>
    [Alias("Open")]
    Task<bool> OpenAsync(BlockOrder order);

    [Alias("Apply")]
    Task<StepStatus> ApplyAsync(StepOrder order);

    [Alias("Close")]
    Task CloseAsync();
}
