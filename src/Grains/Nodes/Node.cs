using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Work;
using Polyad.Numerics.Threading;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Nodes;

/// <param name="MemoryBudget">
/// What tasks may reserve in all. Mapped tensors do not count, as the system can page them out.
/// </param>
/// <param name="Clustered">
/// Whether jobs must carry on by themselves. An embedded job waits for its command to be given again.
/// </param>
internal sealed record NodeOptions(int Threads, long MemoryBudget, bool Clustered)
{
    public static long DefaultMemoryBudget => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;
}

/// <summary>What the grains of one silo share: its threads, its memory and the store.</summary>
internal sealed class Node(
    NodeOptions options,
    IObjectStore store,
    IWorkflows workflows,
    ILocalSiloDetails silo,
    ILogger<Node> logger
) : IDisposable
{
    private readonly ComputePool pool = new(options.Threads);
    private readonly ConcurrentDictionary<string, ComputeLane> lanes = new();
    private readonly Lock gate = new();
    private long reserved;
    private int tasks;
    private int blocks;

    public NodeOptions Options => options;

    public IObjectStore Store => store;

    public IWorkflows Workflows => workflows;

    public ILogger Logger => logger;

    /// <summary>Set on SIGTERM: nothing new is admitted, and running fits move at their next checkpoint.</summary>
    public bool Leaving { get; set; }

    public bool IsIdle => tasks + blocks == 0;

    public NodeLoad Load => new(silo.SiloAddress, options.Threads, options.MemoryBudget, reserved, blocks, Leaving);

    /// <summary>Each job has a lane of its own, which is what shares the threads fairly.</summary>
    public ComputeScheduler Scheduler(string job, CancellationToken cancellation) =>
        new(lanes.GetOrAdd(job, _ => new ComputeLane(pool)), cancellation);

    /// <summary>Admits a task or a block until the result is disposed; null if there is no room now.</summary>
    public IDisposable? TryAdmit(long bytes, bool isBlock)
    {
        lock (gate)
        {
            if (Leaving || reserved + bytes > options.MemoryBudget)
            {
                return null;
            }

            Count(bytes, isBlock, 1);
            return new Admission(() => Count(bytes, isBlock, -1));
        }
    }

    /// <summary>Describes a failure, and logs the unexpected kind with its stack, which no message carries.</summary>
    public Failure Report(string job, Exception exception)
    {
        var failure = Failures.Describe(exception);
        if (failure.Kind == FailureKind.Fault)
        {
            logger.WorkFailed(job, exception);
        }

        return failure;
    }

    public void Dispose() => pool.Dispose();

    private void Count(long bytes, bool isBlock, int sign)
    {
        lock (gate)
        {
            reserved += sign * bytes;
            (isBlock ? ref blocks : ref tasks) += sign;
        }
    }

    private sealed class Admission(Action release) : IDisposable
    {
        public void Dispose() => release();
    }
}
