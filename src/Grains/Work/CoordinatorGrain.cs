using Orleans.Concurrency;
using Orleans.Storage;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Work;

[GenerateSerializer, Alias("CoordinatorState")]
internal sealed class CoordinatorState
{
    /// <summary>The store's name for the last checkpoint. Writing it is what commits that checkpoint.</summary>
    [Id(0)]
    public string? Checkpoint { get; set; }
}

/// <summary>
/// Runs a task over blocks. Losing one block rolls all of them back: each attempt opens new block grains under a new
/// epoch, and goes on from the last checkpoint.
/// </summary>
[GrainType("coordinator"), Reentrant]
internal sealed class CoordinatorGrain(
    [PersistentState("coordinator")] IPersistentState<CoordinatorState> saved,
    Node node,
    ClusterView cluster,
    TimeProvider time
) : WorkGrain(node, time), ICoordinatorGrain
{
    private const int MostRollbacksWithoutProgress = 12;

    private static readonly TimeSpan RollbackPause = TimeSpan.FromSeconds(0.5);

    private int rollbacks;

    protected override async Task<byte[]> ExecuteAsync(RunningWork running)
    {
        var grainScheduler = TaskScheduler.Current;
        var log = new CheckpointLog(running, Node, saved.State.Checkpoint, key =>
            Task.Factory.StartNew(
                    () => CommitAsync(key),
                    CancellationToken.None,
                    TaskCreationOptions.None,
                    grainScheduler
                )
                .Unwrap()
        );
        var record = BlockPlacement.StaysInPlace(running.Work)
            ? await RunInPlaceAsync(running, log)
            : await RunOnGrainsAsync(running, log);
        await log.DiscardAsync();
        if (saved.RecordExists)
        {
            await TrySaveAsync(saved.ClearStateAsync);
        }

        return record;
    }

    private async Task<byte[]> RunInPlaceAsync(RunningWork running, CheckpointLog log)
    {
        using var admission = await AdmitAsync(running, running.Work.MemoryBytes());
        return await ComputeAsync(running, async () =>
            new CheckpointedBlocks(await InPlaceBlocks.OpenAsync(running, Node, Time), log, Time)
        );
    }

    private async Task<byte[]> RunOnGrainsAsync(RunningWork running, CheckpointLog log)
    {
        Node.Logger.Coordinating(running.Name.Text, running.Job, running.Work.BlockTensors().Length);
        using var admission = await AdmitAsync(running, bytes: 0);
        while (true)
        {
            try
            {
                await using var blocks = await WaitForRoomAsync(
                    running,
                    () => GrainBlocks.TryOpenAsync(running, GrainFactory, cluster, Node),
                    RollbackPause
                );
                return await ComputeAsync(running, () =>
                    Task.FromResult<IBlockSet>(new CheckpointedBlocks(blocks, log, Time))
                );
            }
            catch (BlocksMoveException)
            {
                // A checkpoint has just been committed, so nothing is lost.
            }
            catch (BlockLostException lost)
            {
                if (++rollbacks >= MostRollbacksWithoutProgress)
                {
                    throw new WorkFailedException(
                        $"its blocks were lost {rollbacks} times without progress ({lost.Message}). "
                            + "See the silos' logs."
                    );
                }

                Meters.Recoveries.Add();
                Node.Logger.Recovering(running.Job, lost.Message);
                await Task.Delay(RollbackPause * rollbacks, Time, running.Cancellation);
            }
        }
    }

    private Task<bool> CommitAsync(StoreKey checkpoint)
    {
        saved.State.Checkpoint = checkpoint.Text;
        rollbacks = 0;
        return TrySaveAsync(saved.WriteStateAsync);
    }

    /// <summary>
    /// A fit goes on while the database is away. But if another activation has written, this one is stale and must
    /// stop.
    /// </summary>
    private async Task<bool> TrySaveAsync(Func<Task> save)
    {
        try
        {
            await save();
            return true;
        }
        catch (InconsistentStateException)
        {
            throw new HandOverException("another coordinator has taken over");
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            Node.Logger.StateNotSaved(this.GetPrimaryKeyString(), exception.GetBaseException().Message);
            return false;
        }
    }
}
