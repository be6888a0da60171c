using Polyad.Numerics.Cp;

namespace Polyad.Numerics.Rho;

/// <summary>How the components of ρ-PCA are sought.</summary>
internal sealed record RhoOptions
{
    public long Seed { get; init; } = 1;

    /// <summary>Unpenalised starts for each component. They share their passes over the tensor.</summary>
    public int Starts { get; init; } = 4;

    /// <summary>
    /// A component has converged when a sweep raises its objective by less than this fraction of the contraction.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    public int MaxIterations { get; init; } = 200;

    /// <summary>
    /// This axis takes the component's sign. On every other, the entry of largest magnitude is positive.
    /// </summary>
    public int SignAxis { get; init; }
}

/// <summary>
/// Weight times the outer product of unit vectors, one for each axis. All are zero if the component died.
/// </summary>
/// <param name="Penalties">
/// For each axis, as given or as chosen. Sparsity is λ as a fraction of the value that would zero the vector at the
/// component's start, and smoothness is α.
/// </param>
/// <param name="Objectives">After each sweep, from the one that fixed the penalties on.</param>
/// <param name="ZeroedAxis">The axis whose sparsity zeroed the component, if any did.</param>
internal sealed record RhoComponent(
    double Weight,
    double[][] Vectors,
    AxisPenalty[] Penalties,
    double[] Objectives,
    int Sweeps,
    StopReason Stop,
    int? ZeroedAxis
);

/// <param name="VarianceExplained">The fraction of |X|² in the span of the first 1, 2, ... components.</param>
internal sealed record RhoSolution(RhoComponent[] Components, double[] VarianceExplained);
