using System.Globalization;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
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
    /// Blocks go to the coordinator's silo and its team, and to others only for want of room. Null if there is no room
    /// now; an error if there would be none even on idle silos, with those that may come back.
    /// </summary>
    public static SiloAddress[]? Place(Tasks.Workflows.Work work, SiloView view, SiloAddress[] team)
    {
        var sizes = work.BlockTensors().Select(tensor => tensor.Bytes()).ToArray();
        var memory = MemoryShares(work);
        NodeLoad[] silos =
        [
            .. view
                .Usable.OrderBy(silo => !silo.Silo.Equals(view.Own.Silo))
                .ThenBy(silo => !team.Contains(silo.Silo))
                .ThenBy(silo => (double)silo.Blocks / silo.Threads),
        ];

        // Tensors that exceed their silos' memory would be read from disk at every sweep.
        var wanted = team.Length + 1;
        while (wanted < silos.Length && silos.Take(wanted).Sum(silo => silo.MemoryBudget) < sizes.Sum() + memory.Sum())
        {
            wanted++;
        }

        var placed = Place(sizes, memory, [.. silos.Take(wanted)], silo => silo.MemoryFree)
            ?? Place(sizes, memory, silos, silo => silo.MemoryFree)
            ?? Place(sizes, memory, silos, silo => silo.MemoryBudget - silo.MemoryReserved);
        if (placed is null && view.IsComplete && Place(sizes, memory, view.Possible, silo => silo.MemoryBudget) is null)
        {
            throw TooLarge(work, view);
        }

        return placed;
    }

    public static InputException TooLarge(Tasks.Workflows.Work work, SiloView view) =>
        new(
            $"{Shortage(work, view.Usable.Length > 0 ? view.Usable : view.Possible)}. Use a smaller tensor or rank, or more memory."
        );

    /// <summary>Why a task has not begun, for the job's status.</summary>
    public static string WaitsForMemory(Tasks.Workflows.Work work) =>
        $"{work.Stage()} waits until the silos have {Megabytes(work.MemoryBytes())} of working memory free.";

    public static string Shortage(Tasks.Workflows.Work work, NodeLoad[] silos) =>
        $"{work.Stage()} needs {Megabytes(work.MemoryBytes())} of working memory, but {silos.Length} silo(s) allow "
        + $"{Megabytes(silos.Sum(silo => silo.MemoryBudget))} in all and "
        + $"{Megabytes(silos.Max(silo => silo.MemoryBudget))} at most on one";

    private static string Megabytes(long bytes) => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");

    /// <summary>
    /// A sweep waits for its slowest silo, so the largest block goes first, each to the silo that would finish soonest
    /// and has room. Ties go to the earlier silo.
    /// </summary>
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
