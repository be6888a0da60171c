using Polyad.Numerics.Cp;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Framework;

/// <summary>
/// How a fit's starts are divided between tasks. Starts in one group share their passes over the tensors, and separate
/// groups reach separate silos. A run's result and its record never depend on its group.
/// </summary>
[Recorded("cp-groups")]
internal sealed record CpGroups(TensorRef[] Blocks, CpProblem Problem, CpStart[] Starts)
{
    private const int MostStarts = 25;
    private const int LeastBlocks = 8;

    /// <summary>A block waits for the others three times a sweep, so a thread needs several to stay busy.</summary>
    private const int BlocksPerThread = 4;

    /// <summary>Earlier groups are kept while their size is within this factor of the size that is wanted.</summary>
    private const int Slack = 2;

    /// <summary>Tensors that any silo can afford to hold at once.</summary>
    private const long MostBytesApart = 256 << 20;

    private const int LeastStartsApart = 4;
    private const int LeastStartsForEachSilo = 2;

    /// <summary>One run that works apart keeps the threads of a small silo busy.</summary>
    private const int CapacityForEachStart = 5;

    /// <param name="capacity">About the cluster's threads.</param>
    public static int SizeFor(int starts, int blocks, int capacity, int silos = 1)
    {
        var blocksWanted = Math.Max(LeastBlocks, BlocksPerThread * (capacity - 1));
        var groups = (blocksWanted + blocks - 1) / blocks;
        if (starts >= LeastStartsForEachSilo * silos)
        {
            // With as many groups for each silo, none has to spread its blocks and exchange them over the wire.
            groups = (groups + silos - 1) / silos * silos;
        }

        return Math.Clamp((starts + groups - 1) / groups, 1, MostStarts);
    }

    /// <summary>
    /// Whether each group keeps all the blocks on its own silo, and so exchanges nothing. A compressed sweep takes
    /// little longer than its messages would, so that is quicker wherever the runs suffice to occupy the cluster.
    /// </summary>
    public bool WorkApart(int capacity) =>
        Starts.Length >= LeastStartsApart
        && CapacityForEachStart * Starts.Length >= capacity
        && Blocks.Sum(block => block.Bytes()) <= MostBytesApart
        && CpCompression.Widths([.. Blocks.Select(block => block.Shape)], Problem).Any(width => width > 0);

    /// <summary>
    /// A workflow that runs again after losing a silo asks for the same groups, so that it finds their running tasks
    /// and checkpoints. On a cluster of quite another size it regroups, and only the unfinished runs start again.
    /// </summary>
    public IEnumerable<CpStart[]> For(Job job)
    {
        if (Starts.Length == 1)
        {
            return [Starts];
        }

        var wanted = SizeFor(Starts.Length, WorkApart(job.Capacity) ? 1 : Blocks.Length, job.Capacity, job.Silos);
        var name = job.Revisions.NameOf(this);
        if (job.Store.Recall<int[]>(name) is [var earlier] && earlier <= Slack * wanted && wanted <= Slack * earlier)
        {
            return Starts.Chunk(earlier);
        }

        job.Store.Remember<int[]>(name, [wanted]);
        return Starts.Chunk(wanted);
    }
}
