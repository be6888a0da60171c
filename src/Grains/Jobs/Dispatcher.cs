using System.Collections.Concurrent;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Jobs;

/// <summary>
/// Has one job's tasks done by grains across the silos, and sends a task again when its silo is lost.
/// </summary>
/// <param name="cancellation">
/// Stops following the tasks. They go on, so that the job's next activation can pick them up.
/// </param>
internal sealed class Dispatcher(
    string job,
    StoreSession store,
    IGrainFactory grains,
    ClusterView cluster,
    Node node,
    TimeProvider time,
    CancellationToken cancellation
) : IWorkRunner, IAsyncDisposable
{
    private const int MostFailures = 3;
    private const int MostSilosLost = 6;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromHours(1);
    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(6);

    private readonly SiloSlots slots = new(cluster, node.Options.Threads);
    private readonly ConcurrentDictionary<StoreKey, IWorkGrain> sent = new();
    private readonly ConcurrentDictionary<Task, bool> following = new();

    public int Capacity => slots.Capacity;

    public Revisions Revisions => node.Workflows.Revisions;

    /// <summary>Whether any task has finished since this dispatcher began.</summary>
    public bool MadeProgress { get; private set; }

    public async Task<byte[]> RunAsync(StoreKey name, Tasks.Workflows.Work work, Action<double> report)
    {
        var task = RunWithRetriesAsync(name, work, report);
        following[task] = true;
        try
        {
            return await task.ConfigureAwait(false);
        }
        finally
        {
            following.TryRemove(task, out _);
        }
    }

    /// <summary>Stops the tasks that are still out. A fit keeps its checkpoint.</summary>
    public Task CancelTasksAsync() =>
        Task.WhenAll(sent.Values.Select(grain => grain.CancelAsync())).EndsWithinAsync(CancelPatience);

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(following.Keys).EndsWithinAsync(Timeout.InfiniteTimeSpan);
        slots.Dispose();
    }

    private async Task<byte[]> RunWithRetriesAsync(StoreKey name, Tasks.Workflows.Work work, Action<double> report)
    {
        // The key also names the checkpoint, which a recomputation must not take from an earlier run.
        var key = $"task-{job}-{name}{store.Recomputation}";
        var order = new WorkOrder(job, name.Text, Parcels.Wrap(work), store.Recomputation);
        IWorkGrain grain =
            work.BlockTensors().Length > 0
                ? grains.GetGrain<ICoordinatorGrain>(key)
                : grains.GetGrain<IWorkerGrain>(key);
        HashSet<SiloAddress> silentOn = [];
        var failures = 0;
        var furthest = 0.0;
        long? silentSince = null;
        for (; ; await Task.Delay(RetryPause, time, cancellation).ConfigureAwait(false))
        {
            var slot = await slots.TakeAsync(work, cancellation).ConfigureAwait(false);
            sent[name] = grain;
            var (status, silence) = await FollowAsync(grain, slot, order, fraction =>
                {
                    if (fraction > furthest)
                    {
                        furthest = fraction;
                        silentOn.Clear();
                    }

                    silentSince = null;
                    report(fraction);
                })
                .ConfigureAwait(false);
            sent.TryRemove(name, out _);

            // The task may have ended although its answer was lost.
            if ((status.Record ?? await RecordedAsync(name, work).ConfigureAwait(false)) is { } record)
            {
                MadeProgress = true;
                return record;
            }

            if (
                status.Failure is { } failure
                && (failure.Kind is FailureKind.Input or FailureKind.Damaged || ++failures == MostFailures)
            )
            {
                throw failure.Kind == FailureKind.Fault
                    ? new WorkFailedException($"{work.Stage()} failed {failures} times: {failure.Message}")
                    : failure.ToException();
            }

            if (silence is not null)
            {
                silentOn.Add(slot.Silo);
                silentSince ??= time.GetTimestamp();
                if (
                    time.GetElapsedTime(silentSince.Value) > LongestOutage
                    || silentOn.Count(cluster.IsDead) >= MostSilosLost
                )
                {
                    throw new JobAbandonedException(
                        $"{work.Stage()} was given up: its silos kept dying, "
                            + $"or could not be reached for an hour ({silence}). "
                            + "See the silos' logs."
                    );
                }
            }

            Meters.Recoveries.Add();
            node.Logger.Recovering(job, status.Failure?.Message ?? silence ?? "a task left its silo");
        }
    }

    private async Task<(WorkStatus Status, string? Silence)> FollowAsync(
        IWorkGrain grain,
        Slot slot,
        WorkOrder order,
        Action<double> report
    )
    {
        try
        {
            var status = await ClusterView
                .CallOn(slot.Silo, () => grain.StartAsync(order))
                .WaitAsync(cancellation)
                .ConfigureAwait(false);
            while (status.Phase == WorkPhase.Running)
            {
                report(status.Fraction);
                status = await grain.PollAsync().WaitAsync(cancellation).ConfigureAwait(false);
            }

            return (status, null);
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            return (new WorkStatus(WorkPhase.Absent), $"a task could not be reached: {exception.GetType().Name}");
        }
        finally
        {
            slots.Give(slot);
        }
    }

    /// <summary>The record of the result, if the store holds it and every file that it refers to.</summary>
    private async Task<byte[]?> RecordedAsync(StoreKey name, Tasks.Workflows.Work work)
    {
        if (await store.ReadRecordAsync(name).ConfigureAwait(false) is not { } record)
        {
            return null;
        }

        var found = await Task.WhenAll(work.FilesOf(record).Select(store.ContainsAsync)).ConfigureAwait(false);
        return found.Contains(false) ? null : record;
    }
}
