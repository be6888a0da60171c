using Orleans.Concurrency;
using Orleans.Runtime.Placement;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Threading;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

/// <summary>
/// Owns one block's tensor, mapped from the store at the first step, and applies steps to it on the compute threads.
/// </summary>
[GrainType("block"), Reentrant]
internal sealed class BlockGrain(Node node, ClusterView cluster) : Grain, IBlockGrain, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan OrphanCheck = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource cancellation = new();
    private Tenancy? tenancy;
    private Block? block;
    private long sequence;
    private Task<StepStatus> step = Task.FromResult(new StepStatus(WorkPhase.Absent));

    public Task<bool> OpenAsync(BlockOrder order)
    {
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        if (
            tenancy is null
            && order.Silo.Equals(node.Address)
            && node.TryAdmit(order.Task, order.MemoryBytes, isBlock: true) is { } admission
        )
        {
            tenancy = new Tenancy(
                order,
                admission,
                new StoreSession(node.Store, order.Job),
                node.Scheduler(order.Job, cancellation.Token)
            );
            this.RegisterGrainTimer(
                () => cluster.IsDead(order.Coordinator) ? CloseAsync() : Task.CompletedTask,
                OrphanCheck,
                OrphanCheck
            );
        }

        return Task.FromResult(tenancy is not null);
    }

    public async Task<StepStatus> ApplyAsync(StepOrder order)
    {
        if (tenancy is { } open && order.Sequence == sequence + 1 && step.IsCompleted)
        {
            sequence = order.Sequence;
            step = open.Scheduler.Run(() => Apply(open, order.Step));
        }

        if (tenancy is null || order.Sequence != sequence)
        {
            await CloseAsync();
            return new StepStatus(WorkPhase.Absent);
        }

        if (!await step.EndsWithinAsync(Patience))
        {
            return new StepStatus(WorkPhase.Running);
        }

        return step.IsCanceled ? new StepStatus(WorkPhase.Absent) : await step;
    }

    public Task CloseAsync()
    {
        Release();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        Release();
        cancellation.Dispose();
    }

    private StepStatus Apply(Tenancy open, Parcel parcel)
    {
        try
        {
            block ??= new Block(open.Order.Index, open.Store.GetTensor(open.Order.Tensor.Open<TensorRef>(open.Store)));
            block.Keep<IStore>(() => open.Store);

            // The result may be memory that the next step reuses. That step is sent only once this result has arrived.
            var result = parcel.Open<IBlockStep>(open.Store).Apply(block);
            var staysHere = open.Order.Coordinator.Equals(node.Address);
            var reply = staysHere ? Parcels.Wrap(result) : Parcels.WrapForWire(result, open.Store);
            return new StepStatus(WorkPhase.Done, reply, Leaving: node.Leaving);
        }
        catch (OperationCanceledException)
        {
            return new StepStatus(WorkPhase.Absent);
        }
        catch (Exception exception)
        {
            var failure = node.ReportAsync(open.Order.Job, exception).GetAwaiter().GetResult();
            return new StepStatus(WorkPhase.Failed, Failure: failure, Leaving: node.Leaving);
        }
    }

    /// <summary>The tensor is unmapped only once no step can be reading it.</summary>
    private void Release()
    {
        if (tenancy is not { } open)
        {
            return;
        }

        tenancy = null;
        cancellation.Cancel();
        step.ContinueWith(
            _ =>
            {
                block = null;
                open.Store.Dispose();
                open.Admission.Dispose();
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
    }

    private sealed record Tenancy(
        BlockOrder Order,
        IDisposable Admission,
        StoreSession Store,
        ComputeScheduler Scheduler
    );
}
