using Polyad.Numerics.Blocks;

namespace Polyad.Numerics.Cp;

/// <summary>Relative penalties on one axis's columns.</summary>
/// <param name="Sparsity">The fraction, below 1, of the L1 penalty that would zero a column.</param>
/// <param name="Smoothness">μ in the column's system Γrr (I + μ DᵀD), with D the first difference.</param>
internal sealed record AxisPenalty(double Sparsity = 0, double Smoothness = 0)
{
    public bool IsActive() => Sparsity > 0 || Smoothness > 0;
}

/// <summary>
/// A coupled CP problem. Axes are numbered as the blocks are stored. Axis 0 is each block's own (time, or a stretch of
/// the longest axis): its length may differ between blocks, it is never shared, and it carries the scale.
/// </summary>
/// <param name="Ranks">For each block.</param>
/// <param name="Shared">For each axis, how many leading columns all blocks have in common; 0 for axis 0.</param>
internal sealed record CpProblem(int[] Ranks, int[] Shared)
{
    public bool Nonnegative { get; init; } = true;

    /// <summary>
    /// Whether the blocks are stretches of one tensor. The fit is then that tensor's, not the mean of the blocks' fits.
    /// </summary>
    public bool OneTensor { get; init; }

    /// <summary>
    /// Whether each block is weighted as if it had unit norm. Factors still come back in the data's units.
    /// </summary>
    public bool UnitNorm { get; init; }

    /// <summary>Whether NaN entries are missing values, to be left out of the error.</summary>
    public bool HasMissing { get; init; }

    /// <summary>One for each axis, or none. A penalty on axis 0 acts within each block.</summary>
    public AxisPenalty[] Penalties { get; init; } = [];

    /// <summary>
    /// Extrapolate between sweeps, repeat column updates, and begin on compressed tensors where that pays
    /// (<see cref="CpCompression"/>). Penalties switch extrapolation off.
    /// </summary>
    public bool Accelerate { get; init; } = true;

    /// <summary>Stop on the relative change of the factors, not of the fit. Penalties switch this on.</summary>
    public bool StopOnFactorChange { get; init; }

    public double Tolerance { get; init; } = 1e-6;

    public int MaxIterations { get; init; } = 1000;

    /// <summary>Plain CP of one tensor cut into stretches along axis 0.</summary>
    public static CpProblem OfStretches(int blocks, int order, int rank) =>
        new([.. Enumerable.Repeat(rank, blocks)], [0, .. Enumerable.Repeat(rank, order - 1)]) { OneTensor = true };

    /// <summary>The same problem on stretches of one tensor at another rank.</summary>
    public CpProblem AtRank(int rank) =>
        this with
        {
            Ranks = [.. Ranks.Select(_ => rank)],
            Shared = [0, .. Shared.Skip(1).Select(_ => rank)],
        };

    // Relative penalties fix no single objective, so the error can neither judge a step nor show convergence.
    public bool Extrapolates() => Accelerate && !Penalties.Any(penalty => penalty.IsActive());

    public bool JudgesFactors() => StopOnFactorChange || Penalties.Any(penalty => penalty.IsActive());

    public void Validate(IReadOnlyList<BlockShape> blocks)
    {
        var order = Shared.Length;
        if (
            order < 2
            || Shared[0] != 0
            || Ranks.Length != blocks.Count
            || blocks.Any(block => block.Shape.Length != order)
            || (Penalties.Length > 0 && Penalties.Length != order)
        )
        {
            throw new ArgumentException(
                "A CP problem needs tensors of one order, at least 2, a rank for each, "
                    + "and a shared count for each axis."
            );
        }

        if (Ranks.Min() < Math.Max(1, Shared.Max()) || MaxIterations < 1)
        {
            throw new InputException(
                $"A rank of {Ranks.Min()} with {Shared.Max()} shared columns and {MaxIterations} sweeps "
                    + "cannot be fitted. Each rank must be at least 1 and at least the shared count, "
                    + "with at least 1 sweep."
            );
        }

        var sharedAxes = Enumerable.Range(1, order - 1).Where(axis => Shared[axis] > 0);
        if (sharedAxes.Any(axis => blocks.Any(block => block.Shape[axis] != blocks[0].Shape[axis])))
        {
            throw new InputException("Tensors that share columns on an axis must have the same length on it.");
        }
    }
}

/// <summary>Where a run starts: random factors from the stream (Seed, Number).</summary>
internal sealed record CpStart(long Seed, int Number)
{
    /// <summary>
    /// [block][axis], as a solution has them. They become the leading columns; any further columns are random.
    /// </summary>
    public Matrix[][]? Initial { get; init; }

    /// <summary>Keep the initial columns fixed, so that the further ones fit the residual.</summary>
    public bool FreezeInitial { get; init; }

    public int FrozenIn(int block) => FreezeInitial ? Initial![block][0].Columns : 0;
}
