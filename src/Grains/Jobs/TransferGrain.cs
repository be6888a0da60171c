using Orleans.Concurrency;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

[GrainType("transfer"), StatelessWorker, Reentrant]
internal sealed class TransferGrain(Node node) : Grain, ITransferGrain
{
    public Task<bool> HasAsync(string sha256) => node.Store.IsWholeAsync(StoreKey.OfInput(sha256));

    public Task<Failure?> UploadAsync(Guid upload, long offset, byte[] chunk) =>
        TryAsync(() => node.Store.UploadAsync(upload, offset, chunk));

    public Task<Failure?> CommitAsync(Guid upload, string sha256) =>
        TryAsync(() => node.Store.CommitUploadAsync(upload, StoreKey.OfInput(sha256)));

    public async Task<Immutable<byte[]>> DownloadAsync(string key, long offset)
    {
        var name = new StoreKey(key);
        await using var file = name.IsInput ? null : await node.Store.OpenAsync(name);
        if (file is null)
        {
            return new Immutable<byte[]>([]);
        }

        var chunk = new byte[Math.Clamp(file.Length - offset, 0, ITransferGrain.ChunkBytes)];
        file.Position = offset;
        await file.ReadExactlyAsync(chunk);
        return new Immutable<byte[]>(chunk);
    }

    public Task DiscardIfDamagedAsync(string key) =>
        TryAsync(async () =>
        {
            var name = new StoreKey(key);
            if (name.IsObject && !await node.Store.IsWholeAsync(name))
            {
                await node.Store.RemoveAsync(name);
            }
        });

    private static async Task<Failure?> TryAsync(Func<Task> action)
    {
        try
        {
            await action();
            return null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return Failures.Describe(exception);
        }
    }
}
