using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// The store that all silos share, and the only way in which grains reach it. A file appears under its name only when
/// it is whole. Each job notes the files that it uses, so that deleting a job frees those that no other has noted.
/// </summary>
internal interface IObjectStore : IDisposable
{
    /// <summary>The room that is left on its volume; null where there is no such bound.</summary>
    long? FreeBytes { get; }

    /// <summary>Adds up its files, which may take a while.</summary>
    Task<long> MeasureAsync();

    Task<bool> ContainsAsync(StoreKey key);

    /// <summary>
    /// Whether an input or object is there, and its content matches its name. An input that has not been touched since
    /// it was last checked is not read again.
    /// </summary>
    Task<bool> IsWholeAsync(StoreKey key);

    /// <summary>A stream that can seek; null if there is no such file.</summary>
    Task<Stream?> OpenAsync(StoreKey key);

    /// <summary>Null if the tensor's file is missing or does not match its name.</summary>
    Task<TensorLease?> MapAsync(TensorRef tensor);

    /// <summary>Writes a file that names itself once its content is known. The stream can be read back.</summary>
    Task<StoreKey> WriteAsync(Func<Stream, StoreKey> write);

    /// <summary>Keeps a piece of an input that is arriving. Sending a piece twice does no harm.</summary>
    Task UploadAsync(Guid upload, long offset, byte[] chunk);

    /// <summary>Checks what was uploaded against its name, keeps it, and returns the bytes added.</summary>
    Task<long> CommitUploadAsync(Guid upload, StoreKey key);

    /// <summary>Frees what has arrived of an upload that cannot be finished.</summary>
    Task AbandonUploadAsync(Guid upload);

    Task RemoveAsync(StoreKey key);

    Task NoteUseAsync(string job, StoreKey key);

    /// <summary>Removes the files that none of these jobs uses, and returns the bytes freed.</summary>
    Task<long> KeepOnlyAsync(IReadOnlyCollection<string> jobs);
}

/// <summary>A tensor that may be read until the lease is disposed.</summary>
internal sealed class TensorLease(DenseTensor tensor, Action release) : IDisposable
{
    public DenseTensor Tensor => tensor;

    public void Dispose() => release();
}
