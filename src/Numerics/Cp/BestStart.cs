using Polyad.Numerics.Blocks;

namespace Polyad.Numerics.Cp;

/// <summary>Several starts of a CP fit in this process, of which only the best is wanted.</summary>
internal static class BestStart
{
    public static CpStart[] Random(long seed, int count) =>
        [.. Enumerable.Range(0, count).Select(number => new CpStart(seed, number))];

    /// <summary>The solution with the least error, and the first among equals.</summary>
    public static async Task<CpSolution> FitAsync(LocalBlocks blocks, CpProblem problem, CpStart[] starts)
    {
        var solutions = new CpSolution[starts.Length];
        await CpSolver.RunAsync(
            blocks,
            problem,
            starts,
            new CpObserver(_ => false, (index, solution) => solutions[index] = solution, _ => { })
        );
        return solutions.MinBy(solution => solution.RelativeError)!;
    }
}
