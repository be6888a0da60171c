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
    JobWaits waits,
    TimeProvider time,
    CancellationToken cancellation
) : IWorkRunner, IAsyncDisposable
{
    private const int MostStartCalls = 3;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(6);

    private readonly SiloSlots slots = new(cluster.LookAsync, waits, time);
    private readonly ConcurrentDictionary<StoreKey, IWorkGrain> sent = new();
    private readonly ConcurrentDictionary<Task, bool> following = new();

    public int Capacity => SiloSlots.CapacityOf(cluster.LastSeen);

    public int Silos => Math.Max(1, cluster.LastSeen.Usable.Length);

    public Revisions Revisions => node.Workflows.Revisions;

    /// <summary>Whether any task has finished since this dispatcher began.</summary>
    public bool MadeProgress { get; private set; }

    public async Task<byte[]> RunAsync(StoreKey name, Tasks.Workflows.Work work, Action<double> report)
    {
        var task = SendAsync(name, work, report);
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

    private async Task<byte[]> SendAsync(StoreKey name, Tasks.Workflows.Work work, Action<double> report)
    {
        if (!node.Options.Clustered)
        {
            return await RunWithRetriesAsync(name, work, Parcels.Wrap(work), report).ConfigureAwait(false);
        }

        var parcel = Parcels.WrapForWire(work, store);
        var record = await RunWithRetriesAsync(name, work, parcel, report).ConfigureAwait(false);
        await parcel.DiscardAsync(node.Store).ConfigureAwait(false);
        return record;
    }

    private async Task<byte[]> RunWithRetriesAsync(
        StoreKey name,
        Tasks.Workflows.Work work,
        Parcel parcel,
        Action<double> report
    )
    {
        var key = TaskKeys.Of(job, name, store.Recomputation);
        var order = new WorkOrder(job, name.Text, parcel, store.Recomputation, node.Release);
        IWorkGrain grain =
            work.BlockTensors().Length > 0
                ? grains.GetGrain<ICoordinatorGrain>(key)
                : grains.GetGrain<IWorkerGrain>(key);
        var attempts = new TaskAttempts(work.Stage(), cluster, time);
        for (; ; await Task.Delay(RetryPause, time, cancellation).ConfigureAwait(false))
        {
            var slot = await slots.TakeAsync(work, attempts.FailedOn, cancellation).ConfigureAwait(false);
            sent[name] = grain;
            var (status, silence) = await FollowAsync(grain, slot, order, Advance).ConfigureAwait(false);
            sent.TryRemove(name, out _);

            // The task may have ended although its answer was lost.
            var unanswered = status is { Record: null, Failure: null };
            if ((unanswered ? await RecordedAsync(name, work).ConfigureAwait(false) : status.Record) is { } record)
            {
                MadeProgress = true;
                return record;
            }

            if (status.Failure is { } failure)
            {
                attempts.Failed(slot.Silo, failure);
            }

            if (silence is not null)
            {
                attempts.WentSilent(slot.Silo, silence);
            }

            Meters.Recoveries.Add();
            node.Logger.Recovering(job, status.Failure?.Message ?? silence ?? "a task left its silo");
        }

        void Advance(double fraction)
        {
            attempts.Answered(fraction);
            report(fraction);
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
            await slots.WaitForFellowsAsync(slot, cancellation).ConfigureAwait(false);
            var team = await slots.TeamOfAsync(slot).ConfigureAwait(false);
            var status = new WorkStatus(WorkPhase.Moving);
            for (var calls = 0; status.Phase == WorkPhase.Moving && calls < MostStartCalls; calls++)
            {
                status = await ClusterView
                    .CallOn(slot.Silo, () => grain.StartAsync(order, slot.Silo, team))
                    .WaitAsync(cancellation)
                    .ConfigureAwait(false);
            }

            while (status.Phase == WorkPhase.Running)
            {
                report(status.Fraction);
                waits.Set(slot, status.Waiting);
                team = await slots.TeamOfAsync(slot).ConfigureAwait(false);
                status = await grain.PollAsync(team).WaitAsync(cancellation).ConfigureAwait(false);
            }

            return (status, null);
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            return (new WorkStatus(WorkPhase.Absent), $"a task could not be reached: {exception.GetType().Name}");
        }
        finally
        {
            waits.Set(slot, null);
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
