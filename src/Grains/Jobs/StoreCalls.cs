using Polyad.Grains.Nodes;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

/// <summary>What a client is told when the store fails under its call.</summary>
internal static class StoreCalls
{
    /// <summary>
    /// While the store is away, or only this silo lacks it, the call fails as if the silo were away, and clients of
    /// every release repeat it.
    /// </summary>
    public static async Task<T> ForClientAsync<T>(this ClusterView cluster, Node node, Func<Task<T>> call)
    {
        try
        {
            return await Task.Run(call);
        }
        catch (Exception exception) when (exception.MayBeOfStore())
        {
            var trouble = await node.Health.CheckAsync();
            var mayPass = trouble is not null && (trouble.IsOutage || cluster.LastSeen.AnotherHasStore);
            if (mayPass || exception is StoreUnavailableException)
            {
                throw new OrleansException(JobWaits.ForStore(exception.Message));
            }

            throw;
        }
    }

    /// <summary>
    /// A volume that is not mounted lacks every file, so an absence counts only if the store is sound.
    /// </summary>
    public static async Task ConfirmAbsenceAsync(this Node node)
    {
        if (await node.Health.CheckAsync() is { } trouble)
        {
            throw new IOException(trouble.Message);
        }
    }
}
