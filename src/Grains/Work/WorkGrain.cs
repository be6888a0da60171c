using Orleans.Runtime.Placement;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Work;

/// <summary>A task's work had to stop here, and may go on from its last checkpoint elsewhere.</summary>
internal sealed class HandOverException(string reason) : Exception(reason);

/// <summary>A task as it runs: what was asked, and what it runs with.</summary>
internal sealed record RunningWork(
    string Job,
    StoreKey Name,
    Tasks.Workflows.Work Work,
    IStore Store,
    CancellationToken Cancellation
);

/// <summary>
/// What workers and coordinators have in common: one task in the background, on the compute threads, followed by
/// polling.
/// </summary>
internal abstract class WorkGrain(Node node, TimeProvider time) : Grain, IWorkGrain, IDisposable
{
    private const int LargestRecordSent = 4 << 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan OrphanedAfter = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan AdmissionRetry = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource cancellation = new(Timeout.InfiniteTimeSpan, time);
    private Task<WorkStatus>? run;
    private double fraction;

    protected Node Node => node;

    protected TimeProvider Time => time;

    public Task<WorkStatus> StartAsync(WorkOrder order)
    {
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        run ??= RunAsync(order);
        return PollAsync();
    }

    public async Task<WorkStatus> PollAsync()
    {
        cancellation.CancelAfter(OrphanedAfter);
        if (run is not null && !await run.EndsWithinAsync(Patience))
        {
            return new WorkStatus(WorkPhase.Running, fraction);
        }

        DeactivateOnIdle();
        return run is null ? new WorkStatus(WorkPhase.Absent) : await run;
    }

    public async Task CancelAsync()
    {
        await cancellation.CancelAsync();
        await (run ?? Task.CompletedTask).EndsWithinAsync(10 * Patience);
        DeactivateOnIdle();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        cancellation.CancelAsync();

    public void Dispose() => cancellation.Dispose();

    /// <summary>Returns the result's record.</summary>
    protected abstract Task<byte[]> ExecuteAsync(RunningWork running);

    /// <summary>
    /// Does the work on the compute threads, with the blocks that <paramref name="blocks"/> makes there.
    /// </summary>
    protected Task<byte[]> ComputeAsync(RunningWork running, Func<Task<IBlockSet>> blocks) =>
        node.Scheduler(running.Job, running.Cancellation)
            .RunAsync(async () =>
            {
                var context = new WorkContext(
                    running.Name,
                    running.Store,
                    await blocks(),
                    done => fraction = done,
                    node.Workflows.Revisions
                );
                return await running.Work.ExecuteAsync(context, time);
            });

    protected Task<IDisposable> AdmitAsync(long bytes, CancellationToken token) =>
        bytes > node.Options.MemoryBudget
            ? throw new HandOverException("it has landed on a silo that is too small")
            : WaitForRoomAsync(() => Task.FromResult(node.TryAdmit(bytes, isBlock: false)), AdmissionRetry, token);

    protected async Task<T> WaitForRoomAsync<T>(Func<Task<T?>> tryAdmit, TimeSpan retry, CancellationToken token)
        where T : class
    {
        Meters.TasksWaiting.Add();
        try
        {
            while (!node.Leaving)
            {
                if (await tryAdmit() is { } admitted)
                {
                    return admitted;
                }

                await Task.Delay(retry, time, token);
            }

            throw new HandOverException("the silo is leaving");
        }
        finally
        {
            Meters.TasksWaiting.Add(-1);
        }
    }

    private async Task<WorkStatus> RunAsync(WorkOrder order)
    {
        using var store = new StoreSession(node.Store, order.Job, order.Recomputation);
        try
        {
            var work = order.Work.Open<Tasks.Workflows.Work>();
            var record = await ExecuteAsync(
                new RunningWork(order.Job, new StoreKey(order.Name), work, store, cancellation.Token)
            );
            Meters.TasksDone.Add();
            return new WorkStatus(WorkPhase.Done, 1, record.Length <= LargestRecordSent ? record : null);
        }
        catch (Exception exception) when (exception is HandOverException or OperationCanceledException)
        {
            DeactivateOnIdle();
            return new WorkStatus(WorkPhase.Absent);
        }
        catch (Exception exception)
        {
            return new WorkStatus(WorkPhase.Failed, Failure: node.Report(order.Job, exception));
        }
    }
}
