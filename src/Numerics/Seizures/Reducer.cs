using System.Diagnostics;
using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Seizures;

internal static class Reducer
{
    /// <summary>
    /// One start on an edge x seizure x time tensor. Start 0 of a sparse method is the SVD; later ones are strong rows.
    /// </summary>
    public static Reduction Fit(DenseTensor tensor, ReductionProblem problem, long seed, int start) =>
        tensor.Precision == Precision.Single
            ? new Reducer<float>(tensor, problem, seed, start).Fit()
            : new Reducer<double>(tensor, problem, seed, start).Fit();
}

/// <summary>
/// The reductions of Frusque et al. (2019). mHOOI and HOsSVD approximate seizure s by ws F Vᵀ, in rounds: factor M = Σs
/// ws Xs by the SVD or the sparse SVD, then take w from the seizures' projections on the spans of F and V.
/// </summary>
internal sealed class Reducer<T>(DenseTensor tensor, ReductionProblem problem, long seed, int start)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>For the sparse SVD inside a round of HOsSVD.</summary>
    private const double InnerTolerance = 1e-6;
    private const int InnerIterations = 1000;

    private readonly SeizureStack<T> stack = new(tensor);

    public Reduction Fit() =>
        problem.Method switch
        {
            ReductionMethod.Hossvd => Hossvd(),
            ReductionMethod.Mhooi => Alternate(Svd),
            ReductionMethod.Ssvd => Ssvd(),
            ReductionMethod.Svd => InDataUnits(Svd(stack.Unfolded), null, 0, StopReason.Converged),
            ReductionMethod.Nncp => Nonnegative(tensor),
            ReductionMethod.Nmf => Nonnegative(UnfoldedWithoutNegatives()),
            ReductionMethod.Mean => Mean(),
            ReductionMethod.Direct => new Reduction(
                Scaled(stack.Unfolded.Widened()),
                null,
                null,
                0,
                0,
                0,
                StopReason.Converged
            ),
            _ => throw new UnreachableException(),
        };

    private static Factors FactorsOf(SparseSvd<T> solver) =>
        new(solver.Loadings.Copy(), solver.Atoms.Widened(), solver.Explained, solver.Penalty);

    private Reduction Hossvd()
    {
        SparseSvd<T>? solver = null;
        return Alternate(combined =>
        {
            (solver ??= CreateSolver(combined)).Solve(InnerTolerance, InnerIterations);
            return FactorsOf(solver);
        });
    }

    private Reduction Ssvd()
    {
        // It is read hundreds of times, which repays a copy whose rows start on cache lines.
        var aligned = new AlignedBuffer<T>().Reserve(stack.Unfolded.Rows, stack.Unfolded.Columns);
        for (var edge = 0; edge < aligned.Rows; edge++)
        {
            stack.Unfolded.Row(edge).CopyTo(aligned.Row(edge));
        }

        var solver = CreateSolver(aligned);
        var (iterations, stop) = solver.Solve(problem.Tolerance, problem.MaxIterations);
        return InDataUnits(FactorsOf(solver), null, iterations, stop);
    }

    private SparseSvd<T> CreateSolver(Strided<T> data)
    {
        var initial = start == 0 ? TruncatedSvd.Of(data, problem.Rank).Right : null;
        return new(
            data,
            problem.Rank,
            problem.EdgeSparsity / tensor.Scale,
            problem.TimeSparsity,
            initial,
            new SeededRandom(seed, start)
        );
    }

    private Reduction Alternate(Func<Strided<T>, Factors> factor)
    {
        var weights = stack.LeadingWeights();
        for (var round = 1; ; round++)
        {
            var factors = factor(stack.Combine(weights));
            var next = factors.Explained > 0 ? stack.ProjectedWeights(factors.EdgeRows, factors.TimeRows) : weights;
            var chord = Vectors.Norm([.. next.Zip(weights, (now, before) => now - before)]);
            var converged = double.RadiansToDegrees(2 * Math.Asin(Math.Min(1, chord / 2))) < problem.Tolerance;
            if (converged || round >= problem.MaxIterations)
            {
                return InDataUnits(
                    factors,
                    weights,
                    round,
                    converged ? StopReason.Converged : StopReason.MaxIterations
                );
            }

            weights = next;
        }
    }

    private Factors Svd(Strided<T> data)
    {
        var (left, values, right) = TruncatedSvd.Of(data, problem.Rank);
        return new(
            Matrix.Create(values.Length, left.Rows, (k, edge) => values[k] * left[edge, k]),
            right.Transpose(),
            Vectors.Dot<double>(values, values),
            0
        );
    }

    private Reduction Mean()
    {
        var mean = Scaled(stack.Combine([.. Enumerable.Repeat(1.0 / stack.Seizures, stack.Seizures)]).Widened());
        var error = Math.Max(
            0,
            tensor.Norm * tensor.Norm - stack.Seizures * Vectors.Dot<double>(mean.Values, mean.Values)
        );
        return new Reduction(
            mean,
            null,
            Matrix.Create(stack.Seizures, 1, (_, _) => 1 / Math.Sqrt(stack.Seizures)),
            error,
            0,
            0,
            StopReason.Converged
        );
    }

    private Reduction Nonnegative(DenseTensor data)
    {
        var cp = CpProblem.OfStretches(1, data.Shape.Count, problem.Rank) with
        {
            Tolerance = problem.Tolerance,
            MaxIterations = problem.MaxIterations,
            Accelerate = problem.Accelerate,
        };
        var solution = CpSolver.FitAsync(new LocalBlocks(data), cp, new CpStart(seed, start)).GetAwaiter().GetResult();
        var factors = solution.Factors[0];
        var error = solution.RelativeError * data.Norm;
        return new Reduction(
            factors[0],
            factors[^1],
            factors.Length > 2 ? factors[1] : null,
            error * error,
            0,
            solution.FitHistory.Length,
            solution.Stop
        ).Ordered();
    }

    private DenseTensor UnfoldedWithoutNegatives()
    {
        var values = GC.AllocateUninitializedArray<T>(tensor.Length);
        TensorPrimitives.Max(tensor.Stored<T>().Span, T.Zero, values);
        return DenseTensor.OfStored([stack.Unfolded.Rows, stack.Unfolded.Columns], values, tensor.Scale);
    }

    private Reduction InDataUnits(Factors factors, double[]? weights, int iterations, StopReason stop)
    {
        var unit = tensor.Scale * tensor.Scale;
        var seizure = weights is null ? null : new Matrix(weights.Length, 1, weights);
        var error = Math.Max(0, tensor.StoredNorm * tensor.StoredNorm - factors.Explained);
        var edge = Scaled(factors.EdgeRows.Transpose());
        var time = factors.TimeRows.Transpose();
        return new Reduction(edge, time, seizure, unit * error, unit * factors.Penalty, iterations, stop).Ordered();
    }

    private Matrix Scaled(Matrix stored)
    {
        TensorPrimitives.Multiply(stored.Values, tensor.Scale, stored.Values);
        return stored;
    }

    /// <summary>Fᵀ and Vᵀ in stored units, with how much of the squared norm they explain.</summary>
    private sealed record Factors(Matrix EdgeRows, Matrix TimeRows, double Explained, double Penalty);
}
