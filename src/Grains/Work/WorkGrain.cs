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
)
{
    public required Func<SiloAddress[]> CurrentTeam { get; init; }

    /// <summary>
    /// The other silos that its job offers it for its blocks. They change as other tasks begin and end.
    /// </summary>
    public SiloAddress[] Team => CurrentTeam();
}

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
    private SiloAddress[] team = [];
    private double fraction;
    private string? waiting;

    protected Node Node => node;

    protected TimeProvider Time => time;

    public async Task<WorkStatus> StartAsync(WorkOrder order, SiloAddress silo, SiloAddress[] team)
    {
        if (run is null && !silo.Equals(node.Address))
        {
            // Orleans keeps sending a grain's calls to where it last was, whatever the hint, so it must move itself.
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            MigrateOnIdle();
            return new WorkStatus(WorkPhase.Moving);
        }

        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        if (order.Release != node.Workflows.Release)
        {
            // The job has moved to another release, which takes this task over from its last checkpoint.
            await CancelAsync();
            return new WorkStatus(WorkPhase.Absent);
        }

        this.team = team;
        run ??= RunAsync(order);
        return await PollAsync(team);
    }

    public async Task<WorkStatus> PollAsync(SiloAddress[] team)
    {
        this.team = team;
        cancellation.CancelAfter(OrphanedAfter);
        if (run is not null && !await run.EndsWithinAsync(Patience))
        {
            return new WorkStatus(WorkPhase.Running, fraction) { Waiting = waiting };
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

    protected Task<IDisposable> AdmitAsync(RunningWork running, long bytes)
    {
        return bytes > node.Options.MemoryBudget
            ? throw new HandOverException("it has landed on a silo that is too small")
            : WaitForRoomAsync(running, TryAdmitAsync, AdmissionRetry);

        Task<IDisposable?> TryAdmitAsync() => Task.FromResult(node.TryAdmit(running.Name.Text, bytes, isBlock: false));
    }

    protected async Task<T> WaitForRoomAsync<T>(RunningWork running, Func<Task<T?>> tryAdmit, TimeSpan retry)
        where T : class
    {
        Meters.TasksWaiting.Add();
        try
        {
            while (node.TakesWork)
            {
                if (await tryAdmit() is { } admitted)
                {
                    return admitted;
                }

                waiting ??= BlockPlacement.WaitsForMemory(running.Work);
                await Task.Delay(retry, time, running.Cancellation);
            }

            throw new HandOverException("the silo takes no work");
        }
        finally
        {
            waiting = null;
            Meters.TasksWaiting.Add(-1);
        }
    }

    private async Task<WorkStatus> RunAsync(WorkOrder order)
    {
        using var store = new StoreSession(node.Store, order.Job, order.Recomputation);
        try
        {
            var work =
                order.Work.Value as Tasks.Workflows.Work
                ?? await Task.Run(() => order.Work.Open<Tasks.Workflows.Work>(store));
            var record = await ExecuteAsync(
                new RunningWork(order.Job, new StoreKey(order.Name), work, store, cancellation.Token)
                {
                    CurrentTeam = () => team,
                }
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
            return new WorkStatus(WorkPhase.Failed, Failure: await node.ReportAsync(order.Job, exception));
        }
    }
}
