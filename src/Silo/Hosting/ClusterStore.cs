using Microsoft.Extensions.Logging;
using Npgsql;
using Polyad.Grains.Nodes;
using Polyad.Numerics;
using Polyad.Silo.Buckets;
using Polyad.Silo.Database;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Silo.Hosting;

/// <summary>A silo's way to the cluster's store. A silo that cannot use that store does not join.</summary>
internal sealed partial class ClusterStore(BoundedStore files, StoreHealth health, FileCache? cache) : IDisposable
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Looking for this, which is never there, shows whether the store's index answers.</summary>
    private static readonly StoreKey NoRecord = StoreKey.OfRecord(new byte[16]);

    public BoundedStore Files => files;

    public StoreHealth Health => health;

    /// <summary>Null for a folder.</summary>
    public FileCache? Cache => cache;

    /// <summary>It waits a while for a server that is still starting.</summary>
    public static async Task<ClusterStore> OpenAsync(
        StoreOptions options,
        NpgsqlDataSource database,
        ILogger logger,
        CancellationToken cancellation
    )
    {
        for (var started = TimeProvider.System.GetTimestamp(); ; await Task.Delay(Retry, cancellation))
        {
            try
            {
                return options.IsBucket
                    ? await OpenBucketAsync(options, database)
                    : await OpenFolderAsync(options, database);
            }
            catch (Exception exception) when (exception.MayBeOfStore() || exception is NpgsqlException)
            {
                var mayPass = exception is StoreUnavailableException or NpgsqlException;
                if (!mayPass || TimeProvider.System.GetElapsedTime(started) > Patience)
                {
                    throw new InputException(
                        $"--store {options.Address} cannot be used. {exception.Message} "
                            + "All silos must be given the same store, and be able to write to it."
                    );
                }

                WaitingForStore(logger, exception.Message);
            }
        }
    }

    public void Dispose() => Files.Dispose();

    private static async Task<ClusterStore> OpenFolderAsync(StoreOptions options, NpgsqlDataSource database)
    {
        var folder = new StoreFolder(Path.GetFullPath(options.Address), shared: true);
        var identity = await ClaimAsync(folder, database);
        return Assemble(options, folder, folder, identity, cache: null);
    }

    private static async Task<ClusterStore> OpenBucketAsync(StoreOptions options, NpgsqlDataSource database)
    {
        var bucket = new Bucket(options.Address, options.Endpoint);
        await StoreFormat.RequireAsync(bucket);
        var identity = await ClaimAsync(bucket, database);
        var cache = new FileCache(Path.GetFullPath(options.Cache ?? Path.GetTempPath()), options.CacheBytes);
        var files = new BucketStore(bucket, new BucketIndex(database, identity), cache);
        return Assemble(options, files, bucket, identity, cache);
    }

    private static async Task<string> ClaimAsync(IStorePlace place, NpgsqlDataSource database)
    {
        var identity = await StoreClaim.ClaimAsync(database, place);
        try
        {
            await StoreClaim.ProbeAsync(place, identity);
        }
        catch (IOException exception) when (exception.IsOutOfRoom())
        {
            // Only a running silo can delete jobs from it.
        }

        return identity;
    }

    private static ClusterStore Assemble(
        StoreOptions options,
        IObjectStore files,
        IStorePlace place,
        string identity,
        FileCache? cache
    )
    {
        return new ClusterStore(new BoundedStore(files, options.LimitBytes), new StoreHealth(ProbeAsync), cache);

        async Task ProbeAsync()
        {
            await files.ContainsAsync(NoRecord);
            await StoreClaim.ProbeAsync(place, identity);
        }
    }

    [LoggerMessage(23, LogLevel.Warning, "Waiting for the store: {Cause}")]
    private static partial void WaitingForStore(ILogger logger, string cause);
}
