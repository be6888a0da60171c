namespace Polyad.Grains.Interfaces.Work;

/// <param name="Present">The silos that answered.</param>
/// <param name="Lost">As they last were: those that went so recently that a replacement may be on the way.</param>
[GenerateSerializer, Immutable, Alias("Census")]
public sealed record Census(
    [property: Id(0)] NodeLoad[] Present,
    [property: Id(1)] NodeLoad[] Lost,
    [property: Id(2)] StoreSize? Store
);

[GenerateSerializer, Immutable, Alias("StoreSize")]
public sealed record StoreSize([property: Id(0)] long Bytes, [property: Id(1)] DateTimeOffset Measured);

/// <summary>
/// The one grain that asks every silo for its load and measures the store, so that messages grow with the number of
/// silos and not with its square.
/// </summary>
[Alias("Roster")]
public interface IRosterGrain : IGrainWithStringKey
{
    [Alias("Census"), ResponseTimeout("00:00:05")]
    Task<Census> CensusAsync();
}
