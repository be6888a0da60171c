using Orleans.Concurrency;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

[GrainType("transfer"), StatelessWorker, Reentrant]
internal sealed class TransferGrain(Node node, ClusterView cluster) : Grain, ITransferGrain
{
    public Task<bool> HasAsync(string sha256) =>
        cluster.ForClientAsync(node, () => node.Store.IsWholeAsync(StoreKey.OfInput(sha256)));

    public Task<Failure?> UploadAsync(Guid upload, long offset, byte[] chunk) =>
        AdvanceAsync(upload, () => node.Store.UploadAsync(upload, offset, chunk));

    public Task<Failure?> CommitAsync(Guid upload, string sha256) =>
        AdvanceAsync(upload, () => node.Store.CommitUploadAsync(upload, StoreKey.OfInput(sha256)));

    public async Task<Immutable<byte[]>> DownloadAsync(string key, long offset) =>
        new(await cluster.ForClientAsync(node, () => ReadChunkAsync(new StoreKey(key), offset)));

    public Task DiscardIfDamagedAsync(string key) => TryAsync(() => DiscardIfDamagedAsync(new StoreKey(key)));

    private async Task<byte[]> ReadChunkAsync(StoreKey name, long offset)
    {
        await using var file = name.IsInput ? null : await node.Store.OpenAsync(name);
        if (file is null)
        {
            await node.ConfirmAbsenceAsync();
            return [];
        }

        try
        {
            var chunk = new byte[Math.Clamp(file.Length - offset, 0, ITransferGrain.ChunkBytes)];
            file.Position = offset;
            await file.ReadExactlyAsync(chunk);
            return chunk;
        }
        catch (StoreDamagedException)
        {
            return [];
        }
    }

    private async Task DiscardIfDamagedAsync(StoreKey name)
    {
        if (name.IsObject && !await node.Store.IsWholeAsync(name))
        {
            await node.Store.RemoveAsync(name);
        }
    }

    /// <summary>The client does not go on after a failure, so what has arrived is freed.</summary>
    private async Task<Failure?> AdvanceAsync(Guid upload, Func<Task> step)
    {
        var failure = await TryAsync(step);
        if (failure is not null)
        {
            await node.Store.AbandonUploadAsync(upload);
        }

        return failure;
    }

    private async Task<Failure?> TryAsync(Func<Task> action)
    {
        try
        {
            return await cluster.ForClientAsync<Failure?>(node, async () =>
            {
                await action();
                return null;
            });
        }
        catch (Exception exception) when (exception.MayBeOfStore())
        {
            return new Failure(FailureKind.Disk, exception.Message);
        }
    }
}
