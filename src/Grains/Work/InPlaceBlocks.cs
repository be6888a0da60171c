using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Work;

/// <summary>
/// A lone block, or blocks so small that messages would cost more than their steps, kept by the coordinator itself.
/// </summary>
internal sealed class InPlaceBlocks(LocalBlocks blocks, TensorRef[] tensors, Node node, TimeProvider time) : IBlockHost
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(20);

    private long turnStarted = time.GetTimestamp();

    public TensorRef[] Tensors => tensors;

    public bool MustMove => node.Leaving;

    public static async Task<InPlaceBlocks> OpenAsync(RunningWork running, Node node, TimeProvider time)
    {
        var tensors = running.Work.BlockTensors();
        var blocks = new LocalBlocks([.. tensors.Select(running.Store.GetTensor)]);
        await blocks.MapAsync(new LeaveStore(running.Store));
        return new InPlaceBlocks(blocks, tensors, node, time);
    }

    public async Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
        where TResult : class
    {
        if (time.GetElapsedTime(turnStarted) > Turn)
        {
            // Otherwise one long fit would keep its thread from every other job.
            await Task.Yield();
            turnStarted = time.GetTimestamp();
        }

        return await blocks.MapAsync(step);
    }

    public void MoveIfNeeded()
    {
        if (MustMove)
        {
            throw new HandOverException("the silo is leaving");
        }
    }

    private sealed record LeaveStore(IStore Store) : IBlockStep<IStore>
    {
        public IStore Apply(Block block) => block.Keep(() => Store);
    }
}
