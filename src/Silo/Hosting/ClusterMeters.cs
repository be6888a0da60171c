using System.Diagnostics.Metrics;
using Polyad.Grains.Nodes;

namespace Polyad.Silo.Hosting;

/// <summary>
/// The metrics of what silos share. Every silo reports the same sizes and queue, a few seconds apart.
/// </summary>
internal static class ClusterMeters
{
    public static void Publish(IMeterFactory factory, ClusterStore store, ClusterView cluster)
    {
        var meter = factory.Create(Meters.Name);
        meter.CreateObservableGauge(
            "polyad.cluster.queue.depth",
            () => QueueDepth(cluster.LastSeen),
            description: "Tasks that wait anywhere in the cluster."
        );
        meter.CreateObservableGauge("polyad.store", () => store.Files.Bytes, "By", "What the store holds.");
        meter.CreateObservableGauge(
            "polyad.store.limit",
            () => store.Files.Capacity,
            "By",
            "What the store may hold, by its limit or its volume; 0 if nothing bounds it."
        );
        meter.CreateObservableGauge(
            "polyad.store.healthy",
            () => store.Health.Trouble is null ? 1 : 0,
            description: "Whether this silo can use the store."
        );
        meter.CreateObservableCounter(
            "polyad.store.operations",
            () => store.Files.Operations,
            description: "Look-ups, reads, writes and removals by this silo."
        );
        meter.CreateObservableGauge(
            "polyad.cache",
            () => store.Cache?.Bytes ?? 0,
            "By",
            "This silo's local copies of a bucket's files."
        );
    }

    private static long QueueDepth(SiloView view) => view.Own.TasksWaiting + view.Others.Sum(silo => silo.TasksWaiting);
}
