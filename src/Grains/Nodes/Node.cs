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
    /// <summary>How long a job is kept after it has ended; null for ever.</summary>
    public TimeSpan? Retention { get; init; }
}

/// <summary>What the grains of one silo share: its threads, its memory and the store.</summary>
internal sealed class Node(
    NodeOptions options,
    IObjectStore store,
    StoreHealth health,
    IWorkflows workflows,
    ILocalSiloDetails silo,
    ILogger<Node> logger
) : IDisposable
{
    private readonly ComputePool pool = new(options.Threads);
    private readonly ConcurrentDictionary<string, ComputeLane> lanes = new();

    public NodeOptions Options => options;

    public SiloAddress Address => silo.SiloAddress;

    public IObjectStore Store => store;

    public StoreHealth Health => health;

    public MemoryLedger Memory { get; } = new(options.MemoryBudget);

    public IWorkflows Workflows => workflows;

    public string Release { get; } = workflows.Release;

    public ILogger Logger => logger;

    /// <summary>Set on SIGTERM: nothing new is admitted, and running fits move at their next checkpoint.</summary>
    public bool Leaving { get; set; }

    public bool TakesWork => !Leaving && health.Trouble is null;

    public bool IsIdle => Memory.IsIdle;

    public NodeLoad Load =>
        new(Address, options.Threads, options.MemoryBudget, Memory.Reserved, Memory.Blocks, Leaving)
        {
            Release = Release,
            Trouble = health.Trouble,
            MemoryHeld = Memory.Held,
            TasksWaiting = Meters.TasksWaiting.Value,
            Jobs = Meters.JobsRunning.Value,
        };

    /// <summary>Each job has a lane of its own, which is what shares the threads fairly.</summary>
    public ComputeScheduler Scheduler(string job, CancellationToken cancellation) =>
        new(lanes.GetOrAdd(job, _ => new ComputeLane(pool)), cancellation);

    /// <inheritdoc cref="MemoryLedger.TryAdmit"/>
    public IDisposable? TryAdmit(string task, long bytes, bool isBlock) =>
        TakesWork ? Memory.TryAdmit(task, bytes, isBlock) : null;

    /// <summary>
    /// Describes a task's failure, which is not the task's own if this silo has lost the use of the store.
    /// </summary>
    public async Task<Failure> ReportAsync(string job, Exception exception) =>
        exception.MayBeOfStore() && await health.CheckAsync().ConfigureAwait(false) is { } trouble
            ? new Failure(FailureKind.Unavailable, trouble.Message)
            : Report(job, exception);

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
}
