using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Tucker;

/// <summary>A Tucker model of one tensor whose blocks are stretches of axis 0.</summary>
/// <param name="Ranks">For each axis as stored.</param>
internal sealed record TuckerProblem(int[] Ranks)
{
    /// <summary>0 asks for the truncated HOSVD.</summary>
    public int MaxIterations { get; init; } = 1000;

    /// <summary>The least gain of fit in a sweep that is worth another.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Whether NaN entries are missing values. The HOSVD allows none.</summary>
    public bool HasMissing { get; init; }

    public void Validate(IReadOnlyList<int> shape)
    {
        if (
            shape.Count < 2
            || Ranks.Length != shape.Count
            || Ranks.Where((rank, axis) => rank < 1 || rank > shape[axis]).Any()
        )
        {
            throw new InputException(
                $"Ranks {string.Join(", ", Ranks)} do not suit a tensor of shape {string.Join(" x ", shape)}. "
                    + "Give a rank for each of at least two axes, from 1 to that axis's length."
            );
        }
    }
}

/// <param name="Factors">For each axis, length x rank with orthonormal columns. Axis 0 runs over all blocks.</param>
/// <param name="Core">Of shape <see cref="TuckerProblem.Ranks"/>, last index fastest, in the data's units.</param>
/// <param name="Fit">1 - |X - model| / |X|.</param>
internal sealed record TuckerSolution(
    Matrix[] Factors,
    double[] Core,
    double Fit,
    double[] FitHistory,
    StopReason Stop
);

internal sealed record TuckerCheckpoint(Matrix[] Factors, Matrix Core, double[] Fits);

/// <summary>
/// Minimises |X - G ×₀ U₀ ×₁ U₁ ...| over a core G and orthonormal factors (De Lathauwer, De Moor and Vandewalle 2000).
/// The HOSVD takes each axis's leading singular vectors. HOOI repeats that on the tensor projected on the other axes'
/// factors, in two passes over the tensor a sweep. Missing entries are filled from the model after each sweep.
/// </summary>
internal sealed class TuckerSolver
{
    /// <summary>Keeps a message to 16 MB.</summary>
    private const int ValuesInAMessage = 1 << 21;

    private const int EntriesWorthSketching = 1 << 20;
    private const double FreeErrorLimit = 2.5e-3;
    private const double FirstAxisTolerance = 1e-9;

    private readonly IBlockSet blocks;
    private readonly TuckerProblem problem;
    private readonly int[] shape;
    private readonly int[] offsets;
    private readonly double norm;
    private readonly double unit;
    private Matrix[] factors;
    private Matrix core;

    private TuckerSolver(IBlockSet blocks, TuckerProblem problem)
    {
        this.blocks = blocks;
        this.problem = problem;
        int[] lengths = [.. blocks.Shapes.Select(block => block.Shape[0])];
        offsets = [.. Enumerable.Range(0, lengths.Length + 1).Select(index => lengths.Take(index).Sum())];
        shape = [offsets[^1], .. blocks.Shapes[0].Shape.Skip(1)];
        norm = blocks.Shapes.Select(block => block.Norm).Aggregate(double.Hypot);
        unit = norm > 0 ? norm : 1;
        problem.Validate(shape);
        factors = [.. shape.Zip(problem.Ranks, (length, rank) => new Matrix(length, rank))];
        core = new Matrix(problem.Ranks[0], problem.Ranks.StrideOf(0));
    }

    public static Task<TuckerSolution> FitAsync(IBlockSet blocks, TuckerProblem problem) =>
        problem.MaxIterations > 0
            ? new TuckerSolver(blocks, problem).HooiAsync()
            : new TuckerSolver(blocks, problem).HosvdAsync();

    /// <summary>
    /// About how much memory a fit takes besides its tensors: each block's Gram matrices, its first projection, and a
    /// copy to fill.
    /// </summary>
    public static long WorkingBytes(IReadOnlyList<int[]> shapes, TuckerProblem problem) =>
        shapes.Sum(shape =>
        {
            var entries = shape.EntryCount();
            var shrinkage = shape.Zip(problem.Ranks, (length, rank) => Math.Min(1, (double)rank / length)).Max();
            var grams = 2 * Math.Pow(shape.Skip(1).Max(), 2);
            var copies = 2 * shrinkage + (problem.HasMissing ? 1 : 0);
            return (long)(sizeof(double) * (grams + entries * copies));
        });

    private async Task<TuckerSolution> HosvdAsync()
    {
        await FindLaterAxesAsync(sketched: null);
        Set(0, await FirstAxisAsync());
        core = factors[0].TransposeTimes(Matrix.Stack(await ProjectAsync(0)));
        return Solution(await CurrentFitAsync(), [], StopReason.Converged);
    }

    private async Task<TuckerSolution> HooiAsync()
    {
        var saved = await blocks.RestoreAsync<TuckerCheckpoint>();
        factors = saved?.Factors ?? factors;
        core = saved?.Core ?? core;
        List<double> fits = [.. saved?.Fits ?? []];
        if (problem.HasMissing)
        {
            await ResidualFitAsync();
        }

        if (saved is null)
        {
            await StartAsync();
        }

        while (fits.Count < problem.MaxIterations && !Converged())
        {
            for (var axis = 1; axis < shape.Length; axis++)
            {
                Set(axis, LeadingVectors.Left(Matrix.Sum(await ProjectAsync(axis)), problem.Ranks[axis]));
            }

            await UpdateFirstAxisAsync();
            fits.Add(await CurrentFitAsync());
            WorkMeter.AddSweeps(1);
            if (blocks.CheckpointDue)
            {
                await blocks.CheckpointAsync(new TuckerCheckpoint(factors, core, [.. fits]));
            }
        }

        return Solution(fits[^1], [.. fits], Converged() ? StopReason.Converged : StopReason.MaxIterations);

        bool Converged() => fits.Count > 1 && problem.Tolerance > 0 && fits[^1] - fits[^2] < problem.Tolerance;
    }

    /// <summary>
    /// From the HOSVD. With a large tensor, or a large Gram matrix, that would cost more than all the sweeps, so the
    /// longest axis is first shrunk by a random projection.
    /// </summary>
    private async Task StartAsync()
    {
        var entries = Math.Max(shape.EntryCount(), Math.Pow(shape[1..].Max(), 2));
        int? longest = entries > EntriesWorthSketching ? Array.IndexOf(shape, shape.Max()) : null;
        if (longest is { } axis)
        {
            Set(axis, SubspaceIteration.RandomBasis(shape[axis], problem.Ranks[axis]).Transpose());
            await blocks.MapAsync(block => new TuckerSketch(axis, axis == 0 ? RowsOf(block) : factors[axis]));
        }

        await FindLaterAxesAsync(longest);
        await UpdateFirstAxisAsync(longest);
    }

    /// <param name="sketched">An axis that is projected on its present factor, and keeps it.</param>
    private async Task FindLaterAxesAsync(int? sketched)
    {
        foreach (var axis in Enumerable.Range(1, shape.Length - 1).Where(axis => axis != sketched))
        {
            var grams = await blocks.MapAsync(new TuckerGram(axis, unit));
            Set(axis, LeadingVectors.OfGram(Matrix.Sum(grams), problem.Ranks[axis]).Vectors);
        }
    }

    private async Task UpdateFirstAxisAsync(int? sketched = null)
    {
        var projected = Matrix.Stack(await ProjectAsync(0, sketched));
        Set(0, LeadingVectors.Left(projected, problem.Ranks[0]));
        core = factors[0].TransposeTimes(projected);
    }

    /// <summary>|X - model|² = |X|² - |G|², but in float32 that difference is rounding once the fit is close.</summary>
    private async Task<double> CurrentFitAsync()
    {
        var left = 1 - Vectors.Dot<double>(core.Values, core.Values);
        return problem.HasMissing || left < FreeErrorLimit || norm == 0
            ? await ResidualFitAsync()
            : 1 - Math.Sqrt(left);
    }

    private TuckerSolution Solution(double fit, double[] history, StopReason stop) =>
        new(factors, [.. core.Values.Select(value => value * unit)], fit, history, stop);

    /// <summary>
    /// The Gram matrix of axis 0 would need pairs of blocks, so this iterates on that of the other side, which is a
    /// sum.
    /// </summary>
    private async Task<Matrix> FirstAxisAsync()
    {
        var rank = problem.Ranks[0];
        var width = shape.StrideOf(0);
        if (blocks.Shapes.Count == 1 && shape[0] <= LeadingVectors.DirectLimit)
        {
            return LeadingVectors.OfGram((await blocks.MapAsync(new TuckerGram(0, unit)))[0], rank).Vectors;
        }

        var iteration = new SubspaceIteration(width, Math.Min(rank, width), FirstAxisTolerance);
        Eigenpairs? right = null;
        while (right is null)
        {
            right = iteration.Advance(await InPiecesAsync(iteration.Basis, andBack: true));
        }

        return LeadingVectors.Basis(await InPiecesAsync(right.Vectors.Transpose(), andBack: false), rank);
    }

    private async Task<Matrix> InPiecesAsync(Matrix rows, bool andBack)
    {
        var pieces = new List<Matrix>();
        var step = Math.Max(ValuesInAMessage / rows.Columns, 1);
        for (var first = 0; first < rows.Rows; first += step)
        {
            var parts = await blocks.MapAsync(
                new TuckerRowProduct(rows.SliceRows(first, Math.Min(step, rows.Rows - first)), andBack, unit)
            );
            pieces.Add(
                andBack ? Matrix.Sum(parts) : Matrix.Stack([.. parts.Select(part => part.Transpose())]).Transpose()
            );
        }

        return Matrix.Stack(pieces);
    }

    // A checkpoint may still hold the old array.
    private void Set(int axis, Matrix factor) => factors = [.. factors[..axis], factor, .. factors[(axis + 1)..]];

    private Matrix RowsOf(int block) => factors[0].SliceRows(offsets[block], offsets[block + 1] - offsets[block]);

    private Task<Matrix[]> ProjectAsync(int axis, int? sketched = null) =>
        blocks.MapAsync(block => new TuckerProjection(
            axis,
            [axis == 1 ? RowsOf(block) : null, .. factors[1..]],
            unit,
            sketched
        ));

    /// <summary>It also fills the missing entries.</summary>
    private async Task<double> ResidualFitAsync()
    {
        var squares = await blocks.MapAsync(block => new TuckerResidual(
            [RowsOf(block), .. factors[1..]],
            core,
            problem.HasMissing,
            unit
        ));
        return 1 - Math.Sqrt(squares.Sum(block => block[0]));
    }
}
