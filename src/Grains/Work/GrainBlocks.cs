using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

internal sealed class BlockLostException(string cause) : Exception(cause);

/// <summary>The blocks should be placed afresh, because a silo has joined or is leaving.</summary>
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

    private readonly int silosUsed = silos.Distinct().Count();
    private NodeLoad[] silosConsidered = [];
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
        var available = await cluster.AvailableAsync();
        var memory = BlockPlacement.MemoryShares(running.Work);
        if (BlockPlacement.Place(running.Work, available, cluster.MayRegrow) is not { } silos)
        {
            return null;
        }

        var epoch = Guid.NewGuid();
        IBlockGrain[] grains = [.. silos.Select((_, index) => factory.GetGrain<IBlockGrain>($"{epoch:N}/{index}"))];
        var blocks = new GrainBlocks(running, grains, silos, cluster, node) { silosConsidered = available };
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
        var calls = new Task<StepStatus>[grains.Length];
        StepOrder? order = null;
        sequence++;
        for (var index = 0; index < calls.Length; index++)
        {
            // A step that all blocks get is encoded once.
            var next = step(index);
            order = ReferenceEquals(order?.Step.Value, next) ? order : new StepOrder(sequence, Parcels.Wrap(next));
            calls[index] = ApplyAsync(index, order);
        }

        Meters.BlockCalls.Add(calls.Length);
        var replies = await Task.WhenAll(calls).WaitAsync(running.Cancellation);
        blockLeaving |= replies.Any(reply => reply.Leaving);
        return [.. replies.Select(reply => reply.Result?.Open<TResult>() ?? throw reply.Failure!.ToException())];
    }

    public async Task MoveIfNeededAsync()
    {
        if (node.Leaving)
        {
            throw new HandOverException("the silo is leaving");
        }

        if (blockLeaving || (silosUsed < grains.Length && await SiloHasJoinedAsync()))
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

    private Task<bool> OpenAsync(int index, long memory)
    {
        var order = new BlockOrder(running.Job, index, Parcels.Wrap(Tensors[index]), memory, node.Load.Silo);
        return ClusterView.CallOn(silos[index], () => grains[index].OpenAsync(order));
    }

    private async Task<bool> SiloHasJoinedAsync() =>
        (await cluster.AvailableAsync())
            .Select(load => load.Silo)
            .Except(silosConsidered.Select(load => load.Silo))
            .Any();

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
