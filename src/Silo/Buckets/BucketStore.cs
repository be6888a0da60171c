using System.Collections.Concurrent;
using Polyad.Tasks.Storage;

namespace Polyad.Silo.Buckets;

/// <summary>
/// The store for silos that share only PostgreSQL and a bucket. The database says which files exist and holds the small
/// ones, the bucket holds the rest, and each silo maps tensors from a cache of its own.
/// Compute threads wait for these methods, so each goes on on the thread pool.
/// </summary>
internal sealed class BucketStore : IObjectStore
{
    public const int LargestInDatabase = 64 << 10;

    private const int RemovalsAtOnce = 8;

    private readonly Bucket bucket;
    private readonly BucketIndex index;
    private readonly FileCache cache;
    private readonly ArrivingUploads uploads;
    private readonly MappedTensors tensors = new();
    private readonly ConcurrentDictionary<Guid, Lazy<Task<long>>> commits = new();

    public BucketStore(Bucket bucket, BucketIndex index, FileCache cache)
    {
        this.bucket = bucket;
        this.index = index;
        this.cache = cache;
        uploads = new ArrivingUploads(cache);
        cache.WhenFull = () => tensors.CloseUnused(TimeSpan.Zero);
    }

    public long? FreeBytes => null;

    public Task<long> MeasureAsync() => Task.Run(index.MeasureAsync);

    public Task<bool> ContainsAsync(StoreKey key) => Task.Run(() => index.ContainsAsync(key));

    public Task<bool> IsWholeAsync(StoreKey key) => Task.Run(() => CheckAsync(key));

    public Task<Stream?> OpenAsync(StoreKey key) =>
        Task.Run(async () => await index.FindAsync(key) is { } file ? await OpenAsync(key, file) : null);

    public Task<TensorLease?> MapAsync(TensorRef tensor) =>
        Task.FromResult(tensors.Acquire(tensor, () => MapCached(tensor) ?? Fetch(tensor)));

    public Task<StoreKey> WriteAsync(Func<Stream, StoreKey> write)
    {
        var content = new Spool(cache);
        try
        {
            var key = write(content);
            return Task.Run(async () =>
            {
                using (content)
                {
                    // A file that is named by its content need not be sent twice.
                    if (!key.IsObject || content.Length <= LargestInDatabase || !await index.ContainsAsync(key))
                    {
                        await PutAsync(key, content);
                    }

                    (key.IsObject ? content.Keep(key.Text) : null)?.Dispose();
                    return key;
                }
            });
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    public Task UploadAsync(Guid upload, long offset, byte[] chunk) =>
        Task.Run(() => uploads.Add(upload, offset, chunk));

    /// <summary>A large input outlasts the call that commits it, so a repeated call waits for the first.</summary>
    public async Task<long> CommitUploadAsync(Guid upload, StoreKey key)
    {
        try
        {
            return await commits.GetOrAdd(upload, _ => new(() => Task.Run(() => CommitAsync(upload, key)))).Value;
        }
        finally
        {
            commits.TryRemove(upload, out _);
        }
    }

    public Task AbandonUploadAsync(Guid upload)
    {
        uploads.Take(upload)?.Dispose();
        return Task.CompletedTask;
    }

    public Task RemoveAsync(StoreKey key) => Task.Run(() => FreeAsync(key));

    public Task NoteUseAsync(string job, StoreKey key) => Task.Run(() => index.NoteUseAsync(job, key));

    public Task<long> KeepOnlyAsync(IReadOnlyCollection<string> jobs) =>
        Task.Run(async () =>
        {
            var freed = 0L;
            foreach (var batch in (await index.UnusedAsync([.. jobs])).Chunk(RemovalsAtOnce))
            {
                freed += (await Task.WhenAll(batch.Select(FreeAsync))).Sum();
            }

            await index.KeepUsesAsync([.. jobs]);
            return freed;
        });

    public void Dispose()
    {
        tensors.Dispose();
        uploads.Dispose();
        cache.Dispose();
        index.Dispose();
        bucket.Dispose();
    }

    private static string ObjectOf(StoreKey key) => $"files/{key.Text[1..3]}/{key.Text}";

    private async Task PutAsync(StoreKey key, Spool content)
    {
        var file = new IndexedFile(content.Length, Guid.NewGuid(), Content: null, Tag: null);
        if (content.Length <= LargestInDatabase)
        {
            await index.PublishAsync(key, file with { Content = content.InMemory!.Value.ToArray() });
            return;
        }

        await index.AnnounceAsync(key, content.Length);
        await bucket.WriteAsync(ObjectOf(key), content);
        var stored = key.IsInput ? await bucket.DescribeAsync(ObjectOf(key)) : null;
        await index.PublishAsync(key, file with { Tag = stored?.Tag });
    }

    private async Task<long> CommitAsync(Guid upload, StoreKey key)
    {
        var content = uploads.Take(upload);
        try
        {
            return await KeepInputAsync(key, content);
        }
        catch (StoreUnavailableException) when (content is not null)
        {
            // The client will ask again, and need not send it all again.
            uploads.PutBack(upload, content);
            content = null;
            throw;
        }
        finally
        {
            content?.Dispose();
        }
    }

    private async Task<long> KeepInputAsync(StoreKey key, Spool? content)
    {
        if (await CheckAsync(key))
        {
            // This call is being repeated, or another client was quicker.
            return 0;
        }

        content?.Position = 0;
        if (content is null || !await OwnThread.Run(() => key.Names(content)))
        {
            throw StoreErrors.UploadDoesNotMatch();
        }

        await PutAsync(key, content);
        return content.Length;
    }

    private async Task<bool> CheckAsync(StoreKey key)
    {
        if (await index.FindAsync(key) is not { } file)
        {
            return false;
        }

        if (file.Content is not null)
        {
            return key.Names(new MemoryStream(file.Content));
        }

        if (await bucket.DescribeAsync(ObjectOf(key)) is not { } stored || stored.Bytes != file.Bytes)
        {
            return false;
        }

        if (stored.Tag == file.Tag)
        {
            return true;
        }

        // The object was replaced, as by restoring a backup. Only the bucket's own bytes can say whether it is sound.
        using var content = new PieceStream(file.Bytes, (offset, count) => FetchPieceAsync(key, offset, count));
        var whole = await OwnThread.Run(() => key.Names(content));
        if (whole)
        {
            await index.PublishAsync(
                key,
                file with
                {
                    Edition = Guid.NewGuid(),
                    Tag = key.IsInput ? stored.Tag : null,
                }
            );
        }

        return whole;
    }

    private async Task<Stream?> OpenAsync(StoreKey key, IndexedFile file)
    {
        if (file.Content is not null)
        {
            return new MemoryStream(file.Content, writable: false);
        }

        if (key.IsInput || key.IsObject)
        {
            return new PieceStream(file.Bytes, (offset, count) => ReadPieceAsync(key, file, offset, count));
        }

        // A record that is gone is no damage: its work is simply done again.
        var record = new MemoryStream();
        var found = await bucket.CopyAsync(ObjectOf(key), file.Bytes, record);
        record.Position = 0;
        return found ? record : null;
    }

    private async Task<byte[]> ReadPieceAsync(StoreKey key, IndexedFile file, long offset, int count)
    {
        var name = FormattableString.Invariant($"{file.Edition:N}+{offset}");
        if ((ReadCached(key.Text, offset, count) ?? ReadCached(name, 0, count)) is { } cached)
        {
            return cached;
        }

        var piece = await FetchPieceAsync(key, offset, count);
        using var copy = new Spool(cache);
        copy.Write(piece);
        copy.Keep(name)?.Dispose();
        return piece;
    }

    private async Task<byte[]> FetchPieceAsync(StoreKey key, long offset, int count)
    {
        if (await bucket.ReadAsync(ObjectOf(key), offset, count) is { } piece)
        {
            return piece;
        }

        await FreeAsync(key);
        throw new StoreDamagedException(key);
    }

    /// <summary>Null if the cache lacks it, or someone has removed or cut its file.</summary>
    private byte[]? ReadCached(string name, long offset, int count)
    {
        using var cached = cache.Borrow(name);
        if (cached is null)
        {
            return null;
        }

        try
        {
            using var file = File.OpenRead(cached.Path);
            var bytes = GC.AllocateUninitializedArray<byte>(count);
            file.Position = offset;
            file.ReadExactly(bytes);
            return bytes;
        }
        catch (IOException)
        {
            cache.Drop(name);
            return null;
        }
    }

    private TensorFile? MapCached(TensorRef tensor) =>
        cache.Borrow(tensor.Key.Text) is { } cached ? TensorFile.Map(tensor, cached.Path, cached.Dispose) : null;

    private TensorFile? Fetch(TensorRef tensor)
    {
        cache.Drop(tensor.Key.Text);
        using var content = new Spool(cache);
        if (!Task.Run(DownloadAsync).GetAwaiter().GetResult())
        {
            return null;
        }

        return content.Keep(tensor.Key.Text) is { } cached
            ? TensorFile.Map(tensor, cached.Path, cached.Dispose)
            : TensorFile.Hold(tensor, content.InMemory!.Value);

        async Task<bool> DownloadAsync()
        {
            var file = await index.FindAsync(tensor.Key);
            if (file?.Content is not null)
            {
                content.Write(file.Content);
                return true;
            }

            return file is not null && await bucket.CopyAsync(ObjectOf(tensor.Key), file.Bytes, content);
        }
    }

    /// <summary>Removes a file, and returns the bytes freed.</summary>
    private async Task<long> FreeAsync(StoreKey key)
    {
        cache.Drop(key.Text);
        var (bytes, hasObject) = await index.WithdrawAsync(key);
        if (hasObject)
        {
            await bucket.RemoveAsync(ObjectOf(key));
        }

        await index.ForgetAsync(key);
        return bytes;
    }
}
