namespace Polyad.Grains.Interfaces.Work;

[GenerateSerializer, Immutable, Alias("NodeLoad")]
public sealed record NodeLoad(
    [property: Id(0)] SiloAddress Silo,
    [property: Id(1)] int Threads,
    [property: Id(2)] long MemoryBudget,
    [property: Id(3)] long MemoryReserved,
    [property: Id(4)] int Blocks,
    [property: Id(5)] bool Leaving
);

/// <summary>Speaks for the silo that it lives on.</summary>
[Alias("Node")]
public interface INodeGrain : IGrainWithGuidKey
{
    [Alias("Load"), ResponseTimeout("00:00:03")]
    Task<NodeLoad> LoadAsync();
}
