using Orleans.Concurrency;

namespace Polyad.Grains.Interfaces.Jobs;

/// <summary>
/// Carries files between a client and the store in chunks. Files are named by their hashes, never by a path.
/// </summary>
[Alias("Transfer")]
public interface ITransferGrain : IGrainWithIntegerKey
{
    const int ChunkBytes = 1 << 20;

    /// <summary>Whether the store holds this input undamaged.</summary>
    [Alias("Has"), ResponseTimeout("00:02:00")]
    Task<bool> HasAsync(string sha256);

    [Alias("Upload")]
    Task<Failure?> UploadAsync(Guid upload, long offset, [Immutable] byte[] chunk);

    /// <summary>Checks what was uploaded against its hash, and keeps it.</summary>
    [Alias("Commit"), ResponseTimeout("00:02:00")]
    Task<Failure?> CommitAsync(Guid upload, string sha256);

    /// <summary>A chunk of a result file: short at the end, and empty if the file is gone.</summary>
    [Alias("Download")]
    Task<Immutable<byte[]>> DownloadAsync(string key, long offset);

    /// <summary>
    /// Removes a result file that does not match its name, so that submitting its job again makes it anew.
    /// </summary>
    [Alias("DiscardIfDamaged"), ResponseTimeout("00:02:00")]
    Task DiscardIfDamagedAsync(string key);
}
