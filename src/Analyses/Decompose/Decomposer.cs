using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decompose;

/// <summary>Arranges the work that decomposes one tensor.</summary>
internal sealed class Decomposer(DecomposeStudy study, SubjectTensor tensor, Job job)
{
    private DecomposeModelSettings Model => study.Model;

    /// <param name="tensors">How many the study has, over which its tests are corrected.</param>
    public async Task<Decomposition> FitAsync(int tensors)
    {
        var evidence = Model.HidesEntries() ? await new RankSearch(study, tensor, tensors, job).RunAsync() : null;
        var fitted = Model.Method switch
        {
            DecomposeMethod.Cp or DecomposeMethod.Srscpd => await CpAsync(evidence),
            DecomposeMethod.Tucker or DecomposeMethod.Hosvd => await WithCoreAsync(evidence?.Rank),
            _ => await RhoPcaAsync(Model.HighestRank()),
        };
        return WithoutUnobserved(fitted) with { Evidence = evidence };
    }

    /// <summary>With zeros where no entry was observed, so that no figure or peak rests on a made-up loading.</summary>
    private Decomposition WithoutUnobserved(Decomposition fit)
    {
        if (tensor.Unobserved.All(indices => indices.Length == 0))
        {
            return fit;
        }

        static Matrix Blank(Matrix factor, int[] rows) =>
            Matrix.Create(factor.Rows, factor.Columns, (row, column) => rows.Contains(row) ? 0 : factor[row, column]);

        Matrix[] factors = [.. (fit.Sum?.ScaledFactors() ?? fit.Factors).Zip(tensor.Unobserved, Blank)];
        var sum = fit.Sum is null ? null : CpModel.Of(factors, [.. Enumerable.Range(0, factors.Length)]);
        return fit with { Factors = sum?.Factors ?? factors, Sum = sum };
    }

    private async Task<Decomposition> CpAsync(RankEvidence? evidence)
    {
        var rank = evidence?.Rank ?? Model.HighestRank();
        var sequential = Model.Method == DecomposeMethod.Srscpd;
        var problem = Model.CpProblem(tensor, tensor.Blocks.Length, rank);
        var path = new CpPath(job, tensor.Blocks, problem, sequential, study.Seed, Model.Starts);
        var solution = await path.SolutionAsync(rank);
        var sum = CpModel.Of(solution.Factors, tensor.StoredOrder());
        var grown = await Task.WhenAll(Enumerable.Range(1, sequential ? rank : 0).Select(path.RunAsync));
        return new Decomposition(tensor, sum.Factors, solution.Fit, solution.FitHistory.Length, solution.Stop)
        {
            Sum = sum,
            History = solution.FitHistory,
            CoreConsistency = await path.CoreConsistencyAsync(rank, Array.IndexOf(tensor.StoredOrder(), 0)),
            FitsByRank = [.. grown.Select(run => run.Fit)],
            Predicting = evidence?.SupportedRank is { } supported and > 0
                ? await PartnersAsync(path, supported, sum)
                : [],
        };
    }

    /// <summary>The components of a sum that stand for those of a lower rank.</summary>
    private async Task<int[]> PartnersAsync(CpPath path, int rank, CpModel sum)
    {
        var smaller = CpModel.Of((await path.SolutionAsync(rank)).Factors, tensor.StoredOrder());
        return Assignment.Best(Congruence.OfComponents(smaller.Factors, sum.Factors));
    }

    private async Task<Decomposition> WithCoreAsync(int? chosen)
    {
        var problem = Model.TuckerProblem(tensor, chosen);
        var stored = await job.RunAsync(new TuckerFit(tensor.Blocks, problem));
        var (factors, core, fit, history, stop) = job.Store.Get(stored);
        int[] order = [.. tensor.Axes.Select((_, axis) => Array.IndexOf(tensor.StoredOrder(), axis))];
        return new Decomposition(tensor, [.. order.Select(axis => factors[axis])], fit, history.Length, stop)
        {
            Core = AxisOrder.Permute<double>(core, problem.Ranks, order),
            History = history,
        };
    }

    private async Task<Decomposition> RhoPcaAsync(int rank)
    {
        var options = new RhoOptions
        {
            Seed = study.Seed,
            Starts = Model.Starts,
            Tolerance = Model.Tolerance,
            MaxIterations = Model.MaxIterations,
        };
        var stored = await job.RunAsync(new RhoPcaFit(tensor.Blocks, rank, Model.Penalties(tensor), options));
        var solution = job.Store.Get(stored);
        Matrix[] factors = [.. tensor.Axes.Select((_, axis) => FactorOf(solution, axis))];
        var sum = CpModel.Of(factors, tensor.StoredOrder());
        var error = await job.RunAsync(new ModelError(tensor.Blocks, job.Store.Put(new WholeModel(factors, null))));
        var sweeps = solution.Components.Sum(component => component.Sweeps);
        var stop = solution.Components.Max(component => component.Stop);
        return new Decomposition(tensor, sum.Factors, 1 - error, sweeps, stop) { Sum = sum, Rho = solution };
    }

    /// <summary>The first stored axis takes the weights.</summary>
    private static Matrix FactorOf(RhoSolution solution, int axis) =>
        Matrix.Create(solution.Components[0].Vectors[axis].Length, solution.Components.Length, (row, column) =>
        {
            var component = solution.Components[column];
            return component.Vectors[axis][row] * (axis == 0 ? component.Weight : 1);
        });
}
