using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;

namespace Polyad.Grains.Jobs;

/// <param name="Width">How many of the silo's threads the task counts for.</param>
internal sealed record Slot(SiloAddress Silo, int Width);

/// <summary>
/// Hands a job's tasks to silos in order, keeping each silo one task ahead of its threads. The rest wait here rather
/// than on a silo, so that a silo that joins gets its share at once.
/// </summary>
internal sealed class SiloSlots(ClusterView cluster, int localThreads) : IDisposable
{
    private const long BytesThatFillASilo = 32 << 20;

    private static readonly TimeSpan Recheck = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim freed = new(0);
    private readonly Dictionary<SiloAddress, int> taken = [];

    public int Capacity { get; private set; } = localThreads + 1;

    /// <summary>
    /// The least busy silo with a free slot. A task that keeps its memory to itself waits where it is sent, so silos
    /// that have that memory free now come first.
    /// </summary>
    public static SiloAddress? Choose(NodeLoad[] silos, long memory, IReadOnlyDictionary<SiloAddress, int> taken) =>
        silos
            .Where(silo => silo.MemoryBudget >= memory && taken.GetValueOrDefault(silo.Silo) <= silo.Threads)
            .OrderBy(silo => silo.MemoryReserved + memory > silo.MemoryBudget)
            .ThenBy(silo => (double)taken.GetValueOrDefault(silo.Silo) / silo.Threads)
            .ThenBy(silo => silo.MemoryReserved)
            .FirstOrDefault()
            ?.Silo;

    public async Task<Slot> TakeAsync(Tasks.Workflows.Work work, CancellationToken cancellation)
    {
        var memory = BlockPlacement.StaysInPlace(work) ? work.MemoryBytes() : 0;
        Meters.TasksWaiting.Add();
        try
        {
            await turn.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                while (true)
                {
                    var silos = await cluster.AvailableAsync().ConfigureAwait(false);
                    if (silos.Length > 0 && !cluster.MayRegrow && silos.All(silo => silo.MemoryBudget < memory))
                    {
                        throw BlockPlacement.TooLarge(work, silos);
                    }

                    Capacity = Math.Max(1, silos.Sum(silo => silo.Threads + 1));
                    if (TryTake(silos, memory, Width(work)) is { } chosen)
                    {
                        return chosen;
                    }

                    await freed.WaitAsync(Recheck, cancellation).ConfigureAwait(false);
                }
            }
            finally
            {
                turn.Release();
            }
        }
        finally
        {
            Meters.TasksWaiting.Add(-1);
        }
    }

    public void Give(Slot slot)
    {
        lock (taken)
        {
            taken[slot.Silo] -= slot.Width;
            if (freed.CurrentCount == 0)
            {
                freed.Release();
            }
        }
    }

    public void Dispose()
    {
        turn.Dispose();
        freed.Dispose();
    }

    /// <summary>
    /// A large fit keeps a thread busy with each block. More fits beside it would only multiply the memory.
    /// </summary>
    private static int Width(Tasks.Workflows.Work work) =>
        work.BlockTensors().Sum(tensor => tensor.Bytes()) >= BytesThatFillASilo ? work.BlockTensors().Length : 1;

    private Slot? TryTake(NodeLoad[] silos, long memory, int width)
    {
        lock (taken)
        {
            if (Choose(silos, memory, taken) is not { } silo)
            {
                return null;
            }

            taken[silo] = taken.GetValueOrDefault(silo) + width;
            return new Slot(silo, width);
        }
    }
}
