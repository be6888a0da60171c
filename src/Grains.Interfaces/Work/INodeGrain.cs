namespace Polyad.Grains.Interfaces.Work;

[GenerateSerializer, Immutable, Alias("NodeLoad")]
public sealed record NodeLoad(
    [property: Id(0)] SiloAddress Silo,
    [property: Id(1)] int Threads,
    [property: Id(2)] long MemoryBudget,
    [property: Id(3)] long MemoryReserved,
    [property: Id(4)] int Blocks,
    [property: Id(5)] bool Leaving
)
{
    /// <summary>A job uses only the silos of one release.</summary>
    [Id(6)]
    public string Release { get; init; } = "";

    /// <summary>Why it cannot use the store, if it cannot.</summary>
    [Id(7)]
    public StoreTrouble? Trouble { get; init; }

    /// <summary>The memory of the results that its jobs have loaded.</summary>
    [Id(8)]
    public long MemoryHeld { get; init; }

    [Id(9)]
    public long TasksWaiting { get; init; }

    [Id(10)]
    public long Jobs { get; init; }

    public bool TakesWork => !Leaving && Trouble is null;

    public long MemoryFree => MemoryBudget - MemoryReserved - MemoryHeld;
}

/// <param name="IsOutage">Whether the store does not answer, which may pass, rather than refusing.</param>
[GenerateSerializer, Immutable, Alias("StoreTrouble")]
public sealed record StoreTrouble([property: Id(0)] string Message, [property: Id(1)] bool IsOutage);

/// <summary>Speaks for the silo that it lives on.</summary>
[Alias("Node")]
public interface INodeGrain : IGrainWithGuidKey
{
    [Alias("Load"), ResponseTimeout("00:00:03")]
    Task<NodeLoad> LoadAsync();
}
