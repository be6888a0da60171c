using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Rho;

/// <summary>
/// ρ-PCA (Geyer et al. 2020, Algorithms 1 and 3), for any order. One component at a time, it maximises
/// ⟨X, x1∘x2∘...⟩ - Σ λi|xi|₁ subject to xiᵀ(I + αiΩ)xi ≤ 1, and takes it out of X. A sweep is two passes over the
/// tensor:
/// one contracts the unfolding's columns and serves all its row axes, and the other does the reverse.
/// </summary>
internal static class RhoPca
{
    private const int SubspaceSweeps = 5;
    private const int StartSweeps = 30;
    private const double StartTolerance = 1e-4;

    /// <summary>Fits a tensor that is cut into blocks along axis 0.</summary>
    /// <param name="candidates">
    /// For each axis its penalty, or several for BIC to choose from; among equals it takes the first.
    /// </param>
    /// <param name="report">Takes the fraction done.</param>
    public static async Task<RhoSolution> FitAsync(
        IBlockSet blocks,
        int rank,
        AxisPenalty[][] candidates,
        RhoOptions options,
        Action<double>? report = null
    )
    {
        var tensor = await Unfolding.OfStoredAsync(blocks);
        var components = await FitAsync(blocks, tensor, rank, candidates, options, report);
        return new RhoSolution(components, await ExplainedVariance.OfAsync(tensor, components));
    }

    /// <summary>Fits what is open on the blocks, with a checkpoint after a component when one is due.</summary>
    public static async Task<RhoComponent[]> FitAsync(
        IBlockSet blocks,
        Unfolding tensor,
        int rank,
        AxisPenalty[][] candidates,
        RhoOptions options,
        Action<double>? report = null
    )
    {
        var components = await blocks.RestoreAsync<RhoComponent[]>() ?? [];
        while (components.Length < rank)
        {
            components = [.. components, .. await NextAsync(tensor, components, [candidates], options)];
            report?.Invoke((double)components.Length / rank);
            if (blocks.CheckpointDue && components.Length < rank)
            {
                await blocks.CheckpointAsync(components);
            }
        }

        return components;
    }

    /// <summary>
    /// The next component under each of several settings, which share their start and their passes over the tensor.
    /// </summary>
    public static async Task<RhoComponent[]> NextAsync(
        Unfolding tensor,
        RhoComponent[] earlier,
        IEnumerable<AxisPenalty[][]> settings,
        RhoOptions options
    )
    {
        var rest = tensor.Without(earlier);
        var start = await StartAsync(rest, earlier.Length, options);
        RhoRun[] runs = [.. settings.Select(candidates => new RhoRun(rest, start, candidates, options))];
        var leaders = Array.ConvertAll(runs, run => Array.Find(runs, run.BeginsLike)!);
        await SweepAsync(rest, [.. leaders.Distinct()]);
        foreach (var (run, leader) in runs.Zip(leaders))
        {
            run.TakeFirstSweepOf(leader);
        }

        return await ConvergeAsync(rest, runs, race: false);
    }

    public static AxisPenalty[][] NoPenalties(int order) => [.. Enumerable.Repeat<AxisPenalty[]>([new()], order)];

    /// <summary>Advances the runs by one sweep.</summary>
    public static async Task SweepAsync(Unfolding tensor, IReadOnlyList<RhoRun> runs)
    {
        double[][][] factors = [.. runs.Select(run => run.Factors)];
        var rows = await tensor.ContractColumnsAsync(factors);
        for (var index = 0; index < runs.Count; index++)
        {
            runs[index].Update(rows[index], 0, tensor.RowAxes);
        }

        var columns = await tensor.ContractRowsAsync(factors);
        for (var index = 0; index < runs.Count; index++)
        {
            runs[index].Update(columns[index], tensor.RowAxes, tensor.Shape.Length);
            runs[index].EndSweep();
        }

        WorkMeter.AddSweeps(runs.Count);
    }

    /// <summary>
    /// The best of a few unpenalised fits. They begin at the unfolding's leading singular vectors, because power sweeps
    /// from random vectors miss a component that is small beside the noise of a large tensor. Rough vectors will do, so
    /// this takes a fixed few passes with one vector for each start, where <see cref="SubspaceIteration"/> carries
    /// spare ones until it converges.
    /// </summary>
    private static async Task<double[][]> StartAsync(Unfolding tensor, int number, RhoOptions options)
    {
        var random = new SeededRandom(options.Seed, number);
        double[][] rows = [];
        double[][] columns = [.. Enumerable.Range(0, options.Starts).Select(_ => RandomColumn())];
        for (var sweep = 0; sweep < SubspaceSweeps; sweep++)
        {
            rows = GramSchmidt.WithinSpan(await tensor.TimesAsync(GramSchmidt.WithinSpan(columns)));
            columns = await tensor.TransposeTimesAsync(rows);
        }

        var rough = options with { Tolerance = StartTolerance, MaxIterations = StartSweeps };
        RhoRun[] runs = [.. rows.Zip(columns, RunFrom)];
        return (await ConvergeAsync(tensor, runs, race: true)).MaxBy(fit => fit.Weight)!.Vectors;

        double[] RandomColumn() => [.. Enumerable.Range(0, tensor.Columns).Select(_ => random.NextNormal())];

        RhoRun RunFrom(double[] row, double[] column)
        {
            var rowVectors = OuterProduct.Approximate(row, tensor.Shape[..tensor.RowAxes]);
            var columnVectors = OuterProduct.Approximate(column, tensor.Shape[tensor.RowAxes..]);
            return new RhoRun(tensor, [.. rowVectors, .. columnVectors], NoPenalties(tensor.Shape.Length), rough);
        }
    }

    /// <param name="race">
    /// Whether only the best is wanted. A run in the noise creeps on for long, and is dropped once it cannot catch up.
    /// </param>
    private static async Task<RhoComponent[]> ConvergeAsync(Unfolding tensor, RhoRun[] runs, bool race)
    {
        while (Array.FindAll(runs, run => run.Stop is null) is [_, ..] active)
        {
            Parallelism.ThrowIfCancelled();
            await SweepAsync(tensor, active);
            if (race)
            {
                var leader = runs.Max(run => run.Extrapolate(0));
                foreach (var run in active.Where(run => run.Extrapolate(StartSweeps) < leader))
                {
                    run.Abandon();
                }
            }
        }

        return [.. runs.Select(run => run.Finish())];
    }
}
