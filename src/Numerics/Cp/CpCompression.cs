namespace Polyad.Numerics.Cp;

/// <summary>
/// Where sweeps on a <see cref="CompressedTensor"/> pay, and how wide it is. Only the shapes and the problem decide,
/// never the number of starts or the other work of a job, so a run gives the same bits in any company.
/// </summary>
internal static class CpCompression
{
    /// <summary>A model's columns span as many directions as its rank. The rest are room for what it misses.</summary>
    private const double WidthPerRank = 1.5;

    /// <summary>Widths are multiples of this, so that neighbouring ranks share one compressed tensor.</summary>
    private const int WidthStep = 8;

    /// <summary>So few directions cost almost nothing, and serve every rank up to 10.</summary>
    private const int LeastWidth = 16;

    /// <summary>In a smaller block the column updates and fixed costs outweigh the products.</summary>
    private const int LeastEntries = 1 << 18;

    /// <summary>The factor by which the products must shrink.</summary>
    private const int LeastSaving = 3;

    /// <summary>Compressing costs as much as five to ten sweeps, and a quarter of them may be whole.</summary>
    private const int LeastSweeps = 30;

    /// <summary>For each block; 0 where it stays whole.</summary>
    public static int[] Widths(IReadOnlyList<int[]> shapes, CpProblem problem)
    {
        // Missing entries are filled anew for each run and sweep, so there is no fixed tensor to compress.
        if (!problem.Accelerate || problem.HasMissing || problem.MaxIterations < LeastSweeps)
        {
            return new int[shapes.Count];
        }

        int[] widths = [.. shapes.Zip(problem.Ranks, Width)];
        var compressed = shapes.Where((_, block) => widths[block] > 0).Sum(shape => shape.EntryCount());
        return 2 * compressed > shapes.Sum(shape => shape.EntryCount()) ? widths : new int[shapes.Count];
    }

    /// <summary>
    /// A column's product takes K·P multiplications with the whole tensor, and width·(K + P) otherwise.
    /// </summary>
    private static int Width(int[] shape, int rank)
    {
        var width = Math.Max(LeastWidth, WidthStep * (int)Math.Ceiling(WidthPerRank * rank / WidthStep));
        var entries = shape.EntryCount();
        var compressed = width * (shape[0] + entries / shape[0]);
        return entries >= LeastEntries && LeastSaving * compressed <= entries ? width : 0;
    }
}
