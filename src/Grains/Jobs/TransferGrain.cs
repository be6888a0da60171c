using System.IO.Hashing;
using System.Security.Cryptography;
using Orleans.Concurrency;
using Polyad.Analyses.Storage;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;

namespace Polyad.Grains.Jobs;

[GrainType("transfer"), StatelessWorker, Reentrant]
internal sealed class TransferGrain(Node node) : Grain, ITransferGrain
{
    private StoreFolder Store => node.Store;

    public async Task<bool> HasAsync(string sha256)
    {
        var key = StoreKey.OfInput(sha256);
        return Store.IsLent(key) || await OnOwnThread(() => Matches(Store.PathOf(key), key));
    }

    public Task<Failure?> UploadAsync(Guid upload, long offset, byte[] chunk) =>
        Task.Run(() =>
            Try(() =>
            {
                using var file = File.OpenHandle(
                    Store.PartialPath(upload),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.ReadWrite
                );
                RandomAccess.Write(file, chunk, offset);
            })
        );

    public Task<Failure?> CommitAsync(Guid upload, string sha256) =>
        OnOwnThread(() =>
            Try(() =>
            {
                var key = StoreKey.OfInput(sha256);
                var partial = Store.PartialPath(upload);
                if (Matches(Store.PathOf(key), key))
                {
                    // This call is being repeated, or another client was quicker.
                    File.Delete(partial);
                    return;
                }

                if (!Matches(partial, key))
                {
                    File.Delete(partial);
                    throw new IOException(
                        "An input changed while it was being uploaded, or the silos do not share one --store folder."
                    );
                }

                using (var file = File.OpenHandle(partial, FileMode.Open, FileAccess.Write))
                {
                    RandomAccess.FlushToDisk(file);
                }

                Store.Commit(partial, key);
            })
        );

    public Task<Immutable<byte[]>> DownloadAsync(string key, long offset) =>
        Task.Run(() =>
        {
            var name = new StoreKey(key);
            var path = Store.PathOf(name);
            if (name.IsInput || !File.Exists(path))
            {
                return new Immutable<byte[]>([]);
            }

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete)
            {
                Position = offset,
            };
            var chunk = new byte[Math.Clamp(file.Length - offset, 0, ITransferGrain.ChunkBytes)];
            file.ReadExactly(chunk);
            return new Immutable<byte[]>(chunk);
        });

    public Task DiscardIfDamagedAsync(string key) =>
        OnOwnThread(() =>
            Try(() =>
            {
                var name = new StoreKey(key);
                if (name.IsObject && !Matches(Store.PathOf(name), name))
                {
                    Store.Remove(name);
                }
            })
        );

    /// <summary>
    /// Hashing a large file would hold up the thread pool, and must not wait behind arithmetic either.
    /// </summary>
    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static Failure? Try(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return Failures.Describe(exception);
        }
    }

    private static bool Matches(string path, StoreKey key)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var stream = File.OpenRead(path);
        if (key.IsInput)
        {
            return StoreKey.OfInput(Convert.ToHexStringLower(SHA256.HashData(stream))) == key;
        }

        var hash = new XxHash128();
        hash.Append(stream);
        return StoreKey.OfObject(hash.GetCurrentHash()) == key;
    }
}
