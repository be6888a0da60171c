using System.Globalization;
using Polyad.Grains.Interfaces.Work;
using Polyad.Numerics;

namespace Polyad.Grains.Work;

/// <summary>Which silo gets which block. It changes how fast a result comes, never the result.</summary>
internal static class BlockPlacement
{
    /// <summary>Below this, a sweep takes less time than its messages would.</summary>
    private const long BytesWorthGrains = 1 << 20;

    /// <summary>A lone block has no other to work beside, so messages would only delay it.</summary>
    public static bool StaysInPlace(Tasks.Workflows.Work work) =>
        work.BlockTensors() is var tensors
        && (work.KeepsBlocks() || tensors.Length == 1 || tensors.Sum(tensor => tensor.Bytes()) < BytesWorthGrains);

    /// <summary>The task's working memory, divided as its tensors are.</summary>
    public static long[] MemoryShares(Tasks.Workflows.Work work)
    {
        var tensors = work.BlockTensors();
        var perByte = (double)work.MemoryBytes() / tensors.Sum(tensor => tensor.Bytes());
        return [.. tensors.Select(tensor => (long)(perByte * tensor.Bytes()))];
    }

    /// <summary>
    /// A sweep waits for its slowest silo, so the largest block goes first, each to the silo that would finish soonest
    /// and has room. Ties go to the first silo, the coordinator's, and then to those with the fewest blocks of other
    /// tasks.
    /// Null if there is no room now; an error if there would be none even on idle silos, and none is expected back.
    /// </summary>
    public static SiloAddress[]? Place(Tasks.Workflows.Work work, NodeLoad[] silos, bool mayRegrow)
    {
        if (silos.Length == 0)
        {
            return null;
        }

        var sizes = work.BlockTensors().Select(tensor => tensor.Bytes()).ToArray();
        var memory = MemoryShares(work);
        NodeLoad[] ordered = [silos[0], .. silos.Skip(1).OrderBy(silo => (double)silo.Blocks / silo.Threads)];
        var placed = Place(sizes, memory, ordered, silo => silo.MemoryBudget - silo.MemoryReserved);
        if (placed is null && !mayRegrow && Place(sizes, memory, ordered, silo => silo.MemoryBudget) is null)
        {
            throw TooLarge(work, silos);
        }

        return placed;
    }

    public static InputException TooLarge(Tasks.Workflows.Work work, NodeLoad[] silos) =>
        new(
            $"{work.Stage()} needs {Megabytes(work.MemoryBytes())} of working memory, but {silos.Length} silo(s) allow "
                + $"{Megabytes(silos.Sum(silo => silo.MemoryBudget))} in all and "
                + $"{Megabytes(silos.Max(silo => silo.MemoryBudget))} at most on one. "
                + "Use a smaller tensor or rank, or more memory."
        );

    private static string Megabytes(long bytes) => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");

    private static SiloAddress[]? Place(long[] sizes, long[] memory, NodeLoad[] silos, Func<NodeLoad, long> room)
    {
        var placed = new SiloAddress[sizes.Length];
        var assigned = new double[silos.Length];
        var free = silos.Select(room).ToArray();
        foreach (var block in Enumerable.Range(0, sizes.Length).OrderByDescending(block => sizes[block]))
        {
            var best = Enumerable
                .Range(0, silos.Length)
                .Where(silo => free[silo] >= memory[block])
                .OrderBy(silo => (assigned[silo] + sizes[block]) / silos[silo].Threads)
                .FirstOrDefault(-1);
            if (best < 0)
            {
                return null;
            }

            placed[block] = silos[best].Silo;
            assigned[best] = assigned[best] + sizes[block];
            free[best] = free[best] - memory[block];
        }

        return placed;
    }
}
