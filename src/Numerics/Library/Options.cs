namespace Polyad.Numerics;

/// <summary>When an iterative fit stops.</summary>
public abstract record IterationOptions
{
    private protected IterationOptions() { }

    /// <summary>The change of fit in a sweep below which the fit has converged. With 0, every sweep is run.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The most sweeps, each of which updates every factor once.</summary>
    public int MaxIterations { get; init; } = 1000;
}

/// <summary>What all CP fits have in common.</summary>
public abstract record StartOptions : IterationOptions
{
    private protected StartOptions() { }

    /// <summary>How many random starts to fit; the one with the least error is kept.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>Decides the starts. The same seed gives the same bits, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether every entry of every factor is held at zero or above.</summary>
    public bool Nonnegative { get; init; }

    /// <summary>Whether to extrapolate between sweeps, which usually reaches the same fit in far fewer.</summary>
    public bool Accelerate { get; init; } = true;
}

/// <summary>A CP or SRSCPD fit of one tensor.</summary>
public sealed record CpOptions : StartOptions
{
    /// <summary>The number of components.</summary>
    public required int Rank { get; init; }

    /// <summary>
    /// For each axis, or empty: the fraction, from 0 to below 1, of the L1 penalty that would zero a column.
    /// </summary>
    public IReadOnlyList<double> Sparsity { get; init; } = [];

    /// <summary>
    /// For each axis, or empty: the weight of a column's squared first differences, relative to its squared error.
    /// </summary>
    public IReadOnlyList<double> Smoothness { get; init; } = [];
}

/// <summary>A CP fit of several tensors whose leading components have columns in common.</summary>
public sealed record CoupledCpOptions : StartOptions
{
    /// <summary>The number of components of each tensor.</summary>
    public required IReadOnlyList<int> Ranks { get; init; }

    /// <summary>
    /// For each axis but the last, how many leading columns all tensors share. The last axis may differ in length.
    /// </summary>
    public required IReadOnlyList<int> Shared { get; init; }

    /// <summary>
    /// Whether each tensor counts as if it had unit norm, so that a strong one does not decide the shared columns.
    /// </summary>
    public bool EqualWeights { get; init; } = true;
}

/// <summary>A Tucker fit of one tensor.</summary>
public sealed record TuckerOptions : IterationOptions
{
    /// <summary>The core's length on each axis, at most the tensor's.</summary>
    public required IReadOnlyList<int> Ranks { get; init; }
}
