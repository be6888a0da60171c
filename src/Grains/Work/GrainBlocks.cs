using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

internal sealed class BlockLostException(string cause) : Exception(cause);

/// <summary>The blocks should be placed afresh, because their team of silos has changed.</summary>
internal sealed class BlocksMoveException : Exception;

/// <summary>One attempt's block grains.</summary>
internal sealed class GrainBlocks(
    RunningWork running,
    IBlockGrain[] grains,
    SiloAddress[] silos,
    ClusterView cluster,
    Node node
) : IBlockHost, IAsyncDisposable
{
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(1);

    private readonly SiloAddress home = node.Address;

    /// <summary>The number of silos that it was offered when it was placed.</summary>
    private int offered;
    private long sequence;
    private bool blockLeaving;

    public TensorRef[] Tensors { get; } = running.Work.BlockTensors();

    public bool MustMove => blockLeaving || node.Leaving;

    /// <summary>
    /// Null if the silos have no room now. It then holds nothing, so that two waiting tasks cannot block each other.
    /// </summary>
    public static async Task<GrainBlocks?> TryOpenAsync(
        RunningWork running,
        IGrainFactory factory,
        ClusterView cluster,
        Node node
    )
    {
        var view = await cluster.LookAsync();
        var memory = BlockPlacement.MemoryShares(running.Work);
        if (BlockPlacement.Place(running.Work, view, running.Team) is not { } silos)
        {
            return null;
        }

        var epoch = Guid.NewGuid();
        IBlockGrain[] grains = [.. silos.Select((_, index) => factory.GetGrain<IBlockGrain>($"{epoch:N}/{index}"))];
        var blocks = new GrainBlocks(running, grains, silos, cluster, node) { offered = Offered(running) };
        var opened = false;
        try
        {
            opened = (await Task.WhenAll(memory.Select((bytes, index) => blocks.OpenAsync(index, bytes)))).All(
                admitted => admitted
            );
            return opened ? blocks : null;
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            throw new BlockLostException($"a block could not be opened: {exception.GetType().Name}");
        }
        finally
        {
            if (!opened)
            {
                await blocks.DisposeAsync();
            }
        }
    }

    public async Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class
    {
        running.Cancellation.ThrowIfCancellationRequested();
        sequence++;
        var orders = new StepOrder[grains.Length];
        List<Parcel> sentAway = [];
        StepOrder? near = null;
        StepOrder? far = null;
        for (var index = 0; index < orders.Length; index++)
        {
            // A step that all blocks get is encoded once.
            var next = step(index);
            if (silos[index].Equals(home))
            {
                orders[index] = near = Reusing(near, next) ?? new(sequence, Parcels.Wrap(next));
            }
            else
            {
                orders[index] = far = Reusing(far, next) ?? new(sequence, SendAway(next));
            }
        }

        Meters.BlockCalls.Add(orders.Length);
        var replies = await Task.WhenAll(orders.Select((each, index) => ApplyAsync(index, each)))
            .WaitAsync(running.Cancellation);
        blockLeaving |= replies.Any(reply => reply.Leaving);
        TResult[] results =
        [
            .. replies.Select(reply =>
                reply.Result?.Open<TResult>(running.Store) ?? throw reply.Failure!.ToException()
            ),
        ];
        var received = replies.Select(reply => reply.Result!).Where(parcel => parcel.Value is null);
        await Task.WhenAll(sentAway.Concat(received).Select(parcel => parcel.DiscardAsync(node.Store)));
        return results;

        static StepOrder? Reusing(StepOrder? last, object next) =>
            ReferenceEquals(last?.Step.Value, next) ? last : null;

        Parcel SendAway(object next)
        {
            sentAway.Add(Parcels.WrapForWire(next, running.Store));
            return sentAway[^1];
        }
    }

    public void MoveIfNeeded()
    {
        if (node.Leaving)
        {
            throw new HandOverException("the silo is leaving");
        }

        if (blockLeaving || Offered(running) != offered)
        {
            throw new BlocksMoveException();
        }
    }

    /// <summary>A block that does not answer is on a lost silo, or will be collected as idle.</summary>
    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(
                grains.Where((_, index) => !cluster.IsDead(silos[index])).Select(grain => grain.CloseAsync())
            )
            .EndsWithinAsync(ClosingPatience);

    private static int Offered(RunningWork running) =>
        Math.Min(running.Team.Length + 1, running.Work.BlockTensors().Length);

    private Task<bool> OpenAsync(int index, long memory)
    {
        var order = new BlockOrder(running.Job, index, Parcels.Wrap(Tensors[index]), memory, home)
        {
            Silo = silos[index],
            Task = running.Name.Text,
        };
        return ClusterView.CallOn(silos[index], () => grains[index].OpenAsync(order));
    }

    private async Task<StepStatus> ApplyAsync(int index, StepOrder order)
    {
        try
        {
            StepStatus status;
            do
            {
                status = await grains[index].ApplyAsync(order).ConfigureAwait(false);
            } while (status.Phase == WorkPhase.Running && !running.Cancellation.IsCancellationRequested);

            return status.Phase == WorkPhase.Absent
                ? throw new BlockLostException($"block {index} is no longer on {silos[index]}")
                : status;
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            throw new BlockLostException($"block {index} on {silos[index]} did not answer: {exception.GetType().Name}");
        }
    }
}
