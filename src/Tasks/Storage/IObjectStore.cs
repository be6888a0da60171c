using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// The store that all silos share, and the only way in which grains reach it. A file appears under its name only when
/// it is whole. Each job notes the files that it uses, so that deleting a job frees those that no other has noted.
/// </summary>
internal interface IObjectStore
{
    Task<bool> ContainsAsync(StoreKey key);

    /// <summary>Whether an input or object is there, and its content matches its name.</summary>
    Task<bool> IsWholeAsync(StoreKey key);

    /// <summary>A stream that can seek; null if there is no such file.</summary>
    Task<Stream?> OpenAsync(StoreKey key);

    /// <summary>Null if the tensor's file is missing or does not match its name.</summary>
    Task<TensorLease?> MapAsync(TensorRef tensor);

    /// <summary>Writes a file that names itself once its content is known. The stream can be read back.</summary>
    Task<StoreKey> WriteAsync(Func<Stream, StoreKey> write);

    /// <summary>Keeps a piece of an input that is arriving. Sending a piece twice does no harm.</summary>
    Task UploadAsync(Guid upload, long offset, byte[] chunk);

    /// <summary>Checks what was uploaded against its name, and keeps it.</summary>
    Task CommitUploadAsync(Guid upload, StoreKey key);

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
