using System.Diagnostics.Metrics;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics.Kernels;

namespace Polyad.Grains.Nodes;

/// <summary>This process's counts. They are observed, not pushed, so that every series exists from start-up.</summary>
internal static class Meters
{
    public const string Name = "Polyad";

    public static Count JobsRunning { get; } = new();

    public static IReadOnlyDictionary<JobPhase, Count> JobsEnded { get; } =
        new[] { JobPhase.Done, JobPhase.Failed, JobPhase.Cancelled }.ToDictionary(phase => phase, _ => new Count());

    public static Count TasksWaiting { get; } = new();

    public static Count TasksDone { get; } = new();

    public static Count BlockCalls { get; } = new();

    public static Count BytesExchanged { get; } = new();

    public static Count Recoveries { get; } = new();

    public static void Publish(IMeterFactory factory, Node node)
    {
        var meter = factory.Create(Name);
        meter.CreateObservableGauge(
            "polyad.jobs.running",
            () => JobsRunning.Value,
            description: "Jobs whose workflow runs on this silo."
        );
        meter.CreateObservableCounter(
            "polyad.jobs.ended",
            () => JobsEnded.Keys.Select(Ended),
            description: "Jobs that ended here."
        );
        meter.CreateObservableGauge(
            "polyad.queue.depth",
            () => TasksWaiting.Value,
            description: "Tasks waiting for a thread or for memory."
        );
        meter.CreateObservableCounter("polyad.tasks", () => TasksDone.Value, description: "Tasks finished here.");
        meter.CreateObservableCounter(
            "polyad.sweeps",
            () => WorkMeter.Sweeps,
            description: "CP sweeps coordinated here, over all runs."
        );
        meter.CreateObservableCounter(
            "polyad.flops",
            () => WorkMeter.Flops,
            description: "Operations in matrix products."
        );
        meter.CreateObservableCounter(
            "polyad.block.calls",
            () => BlockCalls.Value,
            description: "Steps sent to block grains."
        );
        meter.CreateObservableCounter(
            "polyad.exchanged",
            () => BytesExchanged.Value,
            "By",
            "Bytes of work, steps and their results received from other silos."
        );
        meter.CreateObservableGauge(
            "polyad.resident.blocks",
            () => node.Load.Blocks,
            description: "Block grains holding a tensor."
        );
        meter.CreateObservableGauge(
            "polyad.memory.reserved",
            () => node.Memory.Reserved + node.Memory.Held,
            "By",
            "Memory reserved by admitted work, and by the results that jobs have loaded."
        );
        meter.CreateObservableGauge(
            "polyad.memory.budget",
            () => node.Load.MemoryBudget,
            "By",
            "Memory that work may reserve."
        );
        meter.CreateObservableCounter(
            "polyad.recoveries",
            () => Recoveries.Value,
            description: "Jobs, tasks and fits taken up again after a loss."
        );
    }

    private static Measurement<long> Ended(JobPhase phase) =>
        new(JobsEnded[phase].Value, new KeyValuePair<string, object?>("outcome", phase.ToString().ToLowerInvariant()));

    internal sealed class Count
    {
        private long value;

        public long Value => Interlocked.Read(ref value);

        public void Add(long amount = 1) => Interlocked.Add(ref value, amount);
    }
}
