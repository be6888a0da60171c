using System.Collections.Concurrent;
using Polyad.Analyses.Storage;
using Polyad.Analyses.Workflows;
using Polyad.Grains.Interfaces;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;

namespace Polyad.Grains.Jobs;

/// <summary>Has one job's tasks done by grains across the silos, and sends a task again when its silo is lost.</summary>
/// <param name="cancellation">Stops following the tasks. They go on, so that the job's next activation can pick them up.</param>
internal sealed class Dispatcher(string job, IStore store, IGrainFactory grains, ClusterView cluster, Node node, TimeProvider time, CancellationToken cancellation)
    : IWorkRunner, IAsyncDisposable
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

    /// <summary>Whether any task has finished since this dispatcher began.</summary>
    public bool MadeProgress { get; private set; }

    public async Task<byte[]> RunAsync(StoreKey name, Analyses.Workflows.Work work, Action<double> report)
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
    public Task CancelTasksAsync() => Task.WhenAll(sent.Values.Select(grain => grain.CancelAsync())).EndsWithinAsync(CancelPatience);

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(following.Keys).EndsWithinAsync(Timeout.InfiniteTimeSpan);
        slots.Dispose();
    }

    private async Task<byte[]> RunWithRetriesAsync(StoreKey name, Analyses.Workflows.Work work, Action<double> report)
    {
        var (key, order) = ($"task-{job}-{name}", new WorkOrder(job, name.Text, Parcels.Wrap(work)));
        IWorkGrain grain = work.BlockTensors().Length > 0 ? grains.GetGrain<ICoordinatorGrain>(key) : grains.GetGrain<IWorkerGrain>(key);
        HashSet<SiloAddress> ranOn = [];
        var (failures, lastHeard) = (0, time.GetTimestamp());
        for (; ; await Task.Delay(RetryPause, time, cancellation).ConfigureAwait(false))
        {
            var silo = await slots.TakeAsync(work, cancellation).ConfigureAwait(false);
            sent[name] = grain;
            var (status, cause) = await FollowAsync(grain, silo, order, fraction =>
            {
                lastHeard = time.GetTimestamp();
                report(fraction);
            }).ConfigureAwait(false);
            sent.TryRemove(name, out _);
            ranOn.Add(silo);
            if (status.Phase == WorkPhase.Done)
            {
                MadeProgress = true;
                return status.Record ?? store.ReadRecord(name) ?? throw new StoreDamagedException(name);
            }

            if (status.Failure is { } failure && (failure.Kind is FailureKind.Input or FailureKind.Damaged || ++failures == MostFailures))
            {
                throw (failure.Kind == FailureKind.Fault ? failure with { Message = $"{work.Stage()} failed {failures} times: {failure.Message}" } : failure).ToException();
            }

            if (ranOn.Count(cluster.IsDead) >= MostSilosLost || time.GetElapsedTime(lastHeard) > LongestOutage)
            {
                throw new WorkFailedException($"{work.Stage()} was given up after {ranOn.Count(cluster.IsDead)} silos died under it or stayed out of reach ({cause}). See the silos' logs.");
            }

            Meters.Recoveries.Add();
            node.Logger.Recovering(job, status.Failure?.Message ?? cause);
        }
    }

    private async Task<(WorkStatus Status, string Cause)> FollowAsync(IWorkGrain grain, SiloAddress silo, WorkOrder order, Action<double> report)
    {
        try
        {
            var status = await ClusterView.CallOn(silo, () => grain.StartAsync(order)).WaitAsync(cancellation).ConfigureAwait(false);
            while (status.Phase == WorkPhase.Running)
            {
                report(status.Fraction);
                status = await grain.PollAsync().WaitAsync(cancellation).ConfigureAwait(false);
            }

            return (status, "a task left its silo");
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            return (new WorkStatus(WorkPhase.Absent), $"a task could not be reached: {exception.GetType().Name}");
        }
        finally
        {
            slots.Give(silo);
        }
    }
}
