namespace Polyad.Grains.Interfaces.Jobs;

/// <summary>
/// Keys have prefixes because ADO.NET storage gives one row to all keys that parse as the same hexadecimal number.
/// </summary>
public static class JobGrains
{
    public const string JobPrefix = "job-";

    public static IJobGrain Job(this IGrainFactory grains, string id) => grains.GetGrain<IJobGrain>(JobPrefix + id);

    public static ICatalogGrain Catalog(this IGrainFactory grains) => grains.GetGrain<ICatalogGrain>("job-catalog");

    public static ITransferGrain Transfer(this IGrainFactory grains) => grains.GetGrain<ITransferGrain>(0);
}
