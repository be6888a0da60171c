using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics;

/// <summary>
/// Decompositions of tensors in memory, on all cores. NaN entries are missing values. Options or data that cannot be
/// used throw <see cref="InputException"/>.
/// </summary>
public static class Decompose
{
    /// <summary>CP (PARAFAC): a sum of outer products, the strongest first.</summary>
    public static CpResult Cp(DenseTensor tensor, CpOptions options)
    {
        var (blocks, problem, order) = Arrange(tensor, options);
        return ResultOf(FitBest(blocks, problem, options), order);
    }

    /// <summary>
    /// CP at every rank from 1 to <see cref="CpOptions.Rank"/>, each started from the one before (SRSCPD, Li et al.
    /// 2019).
    /// </summary>
    public static IReadOnlyList<CpResult> Srscpd(DenseTensor tensor, CpOptions options)
    {
        var (blocks, problem, order) = Arrange(tensor, options);
        List<CpSolution> path = [];
        while (path.Count < options.Rank)
        {
            CpFitter fit = (step, starts) => BestStart.FitAsync(blocks, step, starts);
            path.Add(
                Finished(Numerics.Cp.Srscpd.NextAsync(fit, problem, path.LastOrDefault(), options.Seed, options.Starts))
            );
        }

        return [.. path.Select(solution => ResultOf(solution, order))];
    }

    /// <summary>
    /// CP of several tensors with shared leading columns (FDC-NTD when nonnegative, Wang et al. 2020): a model for
    /// each.
    /// </summary>
    public static IReadOnlyList<CpResult> CoupledCp(IReadOnlyList<DenseTensor> tensors, CoupledCpOptions options)
    {
        foreach (var tensor in tensors)
        {
            Check(tensor);
        }

        var axes = options.Shared.Count + 1;
        Require(
            tensors.Count > 0 && options.Ranks.Count == tensors.Count,
            $"Ranks has {options.Ranks.Count} values for {tensors.Count} tensors. Give one for each."
        );
        Require(
            tensors.All(tensor => tensor.Shape.Count == axes) && options.Shared.All(count => count >= 0),
            "Shared needs a count of 0 or more for each axis but the last, and all tensors the same number of axes."
        );
        int[] order = [axes - 1, .. Enumerable.Range(0, axes - 1)];
        var problem = With(
            options,
            new CpProblem([.. options.Ranks], [0, .. options.Shared]) { UnitNorm = options.EqualWeights },
            tensors
        );
        var solution = FitBest(new LocalBlocks([.. tensors.Select(tensor => tensor.Permute(order))]), problem, options);
        return
        [
            .. solution.Factors.Select(
                (factors, index) =>
                    new CpResult(
                        CpModel.Of(factors, order).ScaledFactors(),
                        solution.BlockFits[index],
                        solution.FitHistory.Length,
                        solution.Stop
                    )
            ),
        ];
    }

    /// <summary>
    /// The truncated higher-order SVD: each axis's leading singular vectors. It allows no missing entries.
    /// </summary>
    public static TuckerResult Hosvd(DenseTensor tensor, params IReadOnlyList<int> ranks)
    {
        Check(tensor);
        Require(
            !tensor.HasMissing,
            "The HOSVD needs every entry, and the tensor has NaN. Use Tucker, which leaves missing entries out."
        );
        var problem = new TuckerProblem([.. ranks]) { MaxIterations = 0 };
        problem.Validate(tensor.Shape);

        // Every axis but the first needs its Gram matrix, which for a long one would outgrow the memory.
        var order = LongestFirst(tensor);
        if (order[0] == 0 || tensor.Shape[order[0]] <= LeadingVectors.DirectLimit)
        {
            return FitTucker(tensor, problem);
        }

        var model = FitTucker(tensor.Permute(order), problem with { Ranks = [.. order.Select(axis => ranks[axis])] });
        int[] back = [.. Enumerable.Range(0, order.Length).Select(axis => Array.IndexOf(order, axis))];
        Matrix[] factors = [.. back.Select(axis => model.Factors[axis])];
        return new TuckerResult(model.Core.Permute(back), factors, model.Fit, model.Iterations, model.Stop);
    }

    /// <summary>The Tucker model with the least error, by higher-order orthogonal iteration.</summary>
    public static TuckerResult Tucker(DenseTensor tensor, TuckerOptions options)
    {
        Check(tensor);
        Check(options);
        return FitTucker(
            tensor,
            new TuckerProblem([.. options.Ranks])
            {
                Tolerance = options.Tolerance,
                MaxIterations = options.MaxIterations,
                HasMissing = tensor.HasMissing,
            }
        );
    }

    /// <summary>
    /// How well a CP model's structure suits the tensor, in percent (Bro and Kiers 2003). Below 90, suspect too high a
    /// rank.
    /// </summary>
    public static double CoreConsistency(DenseTensor tensor, CpResult model)
    {
        Check(tensor);
        Require(
            model.Factors.Select(factor => factor.Rows).SequenceEqual(tensor.Shape),
            "The model's factors do not have the tensor's shape. Give the tensor that was fitted."
        );
        var (units, weights) = CpModel.Of([.. model.Factors], [.. Enumerable.Range(0, tensor.Shape.Count)]);
        Matrix[] factors =
        [
            Matrix.Create(units[0].Rows, weights.Length, (row, component) =>
                units[0][row, component] * weights[component]
            ),
            .. units[1..],
        ];
        return Finished(Ranks.CoreConsistency.OfAsync(new LocalBlocks(tensor), [factors], 0, tensor.HasMissing));
    }

    private static TuckerResult FitTucker(DenseTensor tensor, TuckerProblem problem)
    {
        var (factors, core, fit, history, stop) = Finished(TuckerSolver.FitAsync(new LocalBlocks(tensor), problem));
        return new TuckerResult(
            DenseTensor.FromValues(core, problem.Ranks, Precision.Double),
            factors,
            fit,
            history.Length,
            stop
        );
    }

    private static int[] LongestFirst(DenseTensor tensor)
    {
        var longest = tensor.Shape.Index().MaxBy(axis => axis.Item).Index;
        return [longest, .. Enumerable.Range(0, tensor.Shape.Count).Where(axis => axis != longest)];
    }

    /// <summary>The solver wants the longest axis first.</summary>
    private static (LocalBlocks Blocks, CpProblem Problem, int[] Order) Arrange(DenseTensor tensor, CpOptions options)
    {
        Check(tensor);
        var axes = tensor.Shape.Count;
        Require(options.Rank >= 1, $"Rank is {options.Rank}. It must be at least 1.");
        Require(
            options.Sparsity.Count == 0
                || (options.Sparsity.Count == axes && options.Sparsity.All(value => value is >= 0 and < 1)),
            "Sparsity needs a value from 0 to below 1 for each axis."
        );
        Require(
            options.Smoothness.Count == 0
                || (options.Smoothness.Count == axes && options.Smoothness.All(mu => mu is >= 0 and <= 1e6)),
            "Smoothness needs a value from 0 to 1e6 for each axis."
        );
        var order = LongestFirst(tensor);
        var problem = With(options, CpProblem.OfStretches(1, axes, options.Rank), [tensor]) with
        {
            Penalties =
            [
                .. order.Select(axis => new AxisPenalty(
                    options.Sparsity.ElementAtOrDefault(axis),
                    options.Smoothness.ElementAtOrDefault(axis)
                )),
            ],
        };
        return (new LocalBlocks(order[0] == 0 ? tensor : tensor.Permute(order)), problem, order);
    }

    private static CpProblem With(StartOptions options, CpProblem problem, IReadOnlyList<DenseTensor> tensors)
    {
        Check(options);
        Require(options.Starts >= 1, $"Starts is {options.Starts}. It must be at least 1.");
        return problem with
        {
            Nonnegative = options.Nonnegative,
            Accelerate = options.Accelerate,
            Tolerance = options.Tolerance,
            MaxIterations = options.MaxIterations,
            HasMissing = tensors.Any(tensor => tensor.HasMissing),
        };
    }

    private static CpSolution FitBest(LocalBlocks blocks, CpProblem problem, StartOptions options) =>
        Finished(BestStart.FitAsync(blocks, problem, BestStart.Random(options.Seed, options.Starts)));

    private static CpResult ResultOf(CpSolution solution, int[] order) =>
        new(
            CpModel.Of(solution.Factors, order).ScaledFactors(),
            solution.Fit,
            solution.FitHistory.Length,
            solution.Stop
        );

    private static void Check(DenseTensor tensor)
    {
        Require(tensor.Shape.Count >= 2, "A tensor needs at least two axes to be decomposed.");
        Require(
            double.IsFinite(tensor.Norm),
            "The tensor has infinite entries. Replace them, with NaN if they are missing."
        );
    }

    private static void Check(IterationOptions options) =>
        Require(
            options is { Tolerance: >= 0, MaxIterations: >= 1 },
            "Tolerance must be at least 0, and MaxIterations at least 1."
        );

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    // Local blocks never wait, so the task is already complete.
    private static T Finished<T>(Task<T> task) => task.GetAwaiter().GetResult();
}
