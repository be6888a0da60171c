using Orleans.Concurrency;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Numerics.Blocks;

namespace Polyad.Grains.Work;

[GrainType("worker"), Reentrant]
internal sealed class WorkerGrain(Node node, TimeProvider time) : WorkGrain(node, time), IWorkerGrain
{
    protected override async Task<byte[]> ExecuteAsync(RunningWork running)
    {
        using var admission = await AdmitAsync(running, running.Work.MemoryBytes());
        return await ComputeAsync(running, () => Task.FromResult<IBlockSet>(new LocalBlocks()));
    }
}
