using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>One tensor's model by any of the methods, with its axes in the order of results.</summary>
/// <param name="Factors">With unit columns.</param>
internal sealed record Decomposition(
    SubjectTensor Tensor,
    Matrix[] Factors,
    double Fit,
    int Iterations,
    StopReason Stop
)
{
    /// <summary>For a sum of components; null where there is a core.</summary>
    public CpModel? Sum { get; init; }

    /// <summary>With the factors' column counts as its shape.</summary>
    public double[]? Core { get; init; }

    /// <summary>In percent, for cp and srscpd.</summary>
    public double CoreConsistency { get; init; } = double.NaN;

    /// <summary>The fit after each sweep.</summary>
    public double[] History { get; init; } = [];

    /// <summary>For srscpd, the fit at each rank.</summary>
    public double[] FitsByRank { get; init; } = [];

    /// <summary>The evidence for a rank that was chosen.</summary>
    public HeldOutStep[] HeldOut { get; init; } = [];

    public RhoSolution? Rho { get; init; }

    public int[] Ranks => [.. Factors.Select(factor => factor.Columns)];

    public static async Task<Decomposition> OfAsync(DecomposeStudy study, SubjectTensor tensor, Job job)
    {
        var model = study.Model;
        var heldOut = model.Rank.IsAuto() ? await HeldOutRank.StepsAsync(study, tensor, job) : [];
        int? chosen = model.Rank.IsAuto() ? HeldOutRank.Choose(heldOut) : null;
        var fitted =
            model.HasCore() ? await WithCoreAsync(model, tensor, chosen, job)
            : model.IsCp() ? await CpAsync(study, tensor, chosen ?? model.Rank.Values[0], job)
            : await RhoPcaAsync(study, tensor, job);
        return fitted with { HeldOut = heldOut };
    }

    private static async Task<Decomposition> CpAsync(DecomposeStudy study, SubjectTensor tensor, int rank, Job job)
    {
        var sequential = study.Model.Method == DecomposeMethod.Srscpd;
        var path = new CpPath(
            job,
            tensor.Blocks,
            study.Model.CpProblem(tensor, tensor.Blocks.Length, rank),
            sequential,
            study.Seed,
            study.Model.Starts
        );
        var solution = await path.SolutionAsync(rank);
        var sum = CpModel.Of(solution.Factors, tensor.StoredOrder());
        return new Decomposition(tensor, sum.Factors, solution.Fit, solution.FitHistory.Length, solution.Stop)
        {
            Sum = sum,
            History = solution.FitHistory,
            CoreConsistency = await path.CoreConsistencyAsync(rank, Array.IndexOf(tensor.StoredOrder(), 0)),
            FitsByRank =
            [
                .. (await Task.WhenAll(Enumerable.Range(1, sequential ? rank : 0).Select(path.RunAsync))).Select(run =>
                    run.Fit
                ),
            ],
        };
    }

    private static async Task<Decomposition> WithCoreAsync(
        DecomposeModelSettings model,
        SubjectTensor tensor,
        int? chosen,
        Job job
    )
    {
        var problem = model.TuckerProblem(tensor, chosen);
        var (factors, core, fit, history, stop) = job.Store.Get(
            await job.RunAsync(new TuckerFit(tensor.Blocks, problem))
        );
        int[] order = [.. tensor.Axes.Select((_, axis) => Array.IndexOf(tensor.StoredOrder(), axis))];
        return new Decomposition(tensor, [.. order.Select(axis => factors[axis])], fit, history.Length, stop)
        {
            Core = AxisOrder.Permute<double>(core, problem.Ranks, order),
            History = history,
        };
    }

    private static async Task<Decomposition> RhoPcaAsync(DecomposeStudy study, SubjectTensor tensor, Job job)
    {
        var model = study.Model;
        var stored = tensor.StoredOrder();
        var options = new RhoOptions
        {
            Seed = study.Seed,
            Starts = model.Starts,
            Tolerance = model.Tolerance,
            MaxIterations = model.MaxIterations,
        };
        var solution = job.Store.Get(
            await job.RunAsync(new RhoPcaFit(tensor.Blocks, model.Rank.Values[0], model.Penalties(tensor), options))
        );
        var components = solution.Components;
        Matrix[] factors =
        [
            .. stored.Select(
                (_, axis) =>
                    Matrix.FromColumns([
                        .. components.Select(one =>
                            one.Vectors[axis].Select(value => axis == 0 ? value * one.Weight : value).ToArray()
                        ),
                    ])
            ),
        ];
        var sum = CpModel.Of(factors, stored);
        var error = await job.RunAsync(new ModelError(tensor.Blocks, job.Store.Put(new WholeModel(factors, null))));
        return new Decomposition(
            tensor,
            sum.Factors,
            1 - error,
            components.Sum(one => one.Sweeps),
            components.Max(one => one.Stop)
        )
        {
            Sum = sum,
            Rho = solution,
        };
    }
}
