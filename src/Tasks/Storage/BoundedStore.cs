using System.Globalization;

namespace Polyad.Tasks.Storage;

/// <summary>
/// Counts a cluster's operations on its store, and refuses files that would take it past its limit. What other silos
/// write is known only from the next measurement, so the limit can be passed by that much.
/// </summary>
internal sealed class BoundedStore(IObjectStore inner, long? limit) : IObjectStore
{
    private long operations;
    private long measured;
    private long writtenSince;

    public long Operations => Interlocked.Read(ref operations);

    public long Bytes => Interlocked.Read(ref measured) + Interlocked.Read(ref writtenSince);

    /// <summary>
    /// The limit, or what the store can grow to on its volume if that is less. Zero if nothing bounds it.
    /// </summary>
    public long Capacity => new[] { limit, Bytes + FreeBytes }.Min() ?? 0;

    public long? FreeBytes => inner.FreeBytes;

    /// <summary>Takes over what another silo has just measured.</summary>
    public void Measured(long bytes)
    {
        Interlocked.Exchange(ref measured, bytes);
        Interlocked.Exchange(ref writtenSince, 0);
    }

    public async Task<long> MeasureAsync()
    {
        var bytes = await inner.MeasureAsync().ConfigureAwait(false);
        Measured(bytes);
        return bytes;
    }

    public Task<bool> ContainsAsync(StoreKey key) => Counted().ContainsAsync(key);

    public Task<bool> IsWholeAsync(StoreKey key) => Counted().IsWholeAsync(key);

    public Task<Stream?> OpenAsync(StoreKey key) => Counted().OpenAsync(key);

    public Task<TensorLease?> MapAsync(TensorRef tensor) => Counted().MapAsync(tensor);

    public Task<StoreKey> WriteAsync(Func<Stream, StoreKey> write) =>
        Counted()
            .WriteAsync(stream =>
            {
                var key = write(stream);
                RequireRoomAsync(stream.Length).GetAwaiter().GetResult();
                Interlocked.Add(ref writtenSince, stream.Length);
                return key;
            });

    public async Task UploadAsync(Guid upload, long offset, byte[] chunk)
    {
        // A measurement leaves out uploads that are still arriving, so all of this one must fit.
        await RequireRoomAsync(offset + chunk.Length).ConfigureAwait(false);
        await Counted().UploadAsync(upload, offset, chunk).ConfigureAwait(false);
    }

    public async Task<long> CommitUploadAsync(Guid upload, StoreKey key)
    {
        var added = await Counted().CommitUploadAsync(upload, key).ConfigureAwait(false);
        Interlocked.Add(ref writtenSince, added);
        return added;
    }

    public Task AbandonUploadAsync(Guid upload) => Counted().AbandonUploadAsync(upload);

    public Task RemoveAsync(StoreKey key) => Counted().RemoveAsync(key);

    public Task NoteUseAsync(string job, StoreKey key) => Counted().NoteUseAsync(job, key);

    public Task<long> KeepOnlyAsync(IReadOnlyCollection<string> jobs) => Counted().KeepOnlyAsync(jobs);

    public void Dispose() => inner.Dispose();

    private IObjectStore Counted()
    {
        Interlocked.Increment(ref operations);
        return inner;
    }

    /// <summary>
    /// Files may have been freed since the last measurement, so nothing is refused without a new one.
    /// </summary>
    private async Task RequireRoomAsync(long bytes)
    {
        if (Bytes + bytes > limit && await MeasureAsync().ConfigureAwait(false) + bytes > limit)
        {
            var figures = string.Create(
                CultureInfo.InvariantCulture,
                $"it holds {Bytes / 1e6:N1} MB of {limit / 1e6:N0}, and needs {bytes / 1e6:N1} more"
            );
            throw new IOException(
                $"The store is full: {figures}. Free some with 'polyad delete', or raise --store-limit.",
                StoreErrors.NoSpace
            );
        }
    }
}
