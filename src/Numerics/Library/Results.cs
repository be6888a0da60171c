namespace Polyad.Numerics;

/// <summary>A fitted model.</summary>
public abstract class FitResult
{
    private protected FitResult(IReadOnlyList<Matrix> factors, double fit, int iterations, StopReason stop)
    {
        Factors = factors;
        Fit = fit;
        Iterations = iterations;
        Stop = stop;
    }

    /// <summary>For each axis, a row for each of its indices and a column for each component.</summary>
    public IReadOnlyList<Matrix> Factors { get; }

    /// <summary>1 - |X - model| / |X| over the entries that are not missing.</summary>
    public double Fit { get; }

    /// <summary>The sweeps of the start that was kept.</summary>
    public int Iterations { get; }

    /// <summary>Why those sweeps ended.</summary>
    public StopReason Stop { get; }
}

/// <summary>
/// A sum of outer products. Columns have unit length, except on the last axis, which carries the scale in the data's
/// units.
/// </summary>
public sealed class CpResult : FitResult
{
    internal CpResult(IReadOnlyList<Matrix> factors, double fit, int iterations, StopReason stop)
        : base(factors, fit, iterations, stop) { }
}

/// <summary>A core multiplied along each axis by a factor with orthonormal columns.</summary>
public sealed class TuckerResult : FitResult
{
    internal TuckerResult(DenseTensor core, IReadOnlyList<Matrix> factors, double fit, int iterations, StopReason stop)
        : base(factors, fit, iterations, stop) => Core = core;

    /// <summary>In the data's units, with the ranks as its shape.</summary>
    public DenseTensor Core { get; }
}
