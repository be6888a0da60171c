namespace Polyad.Numerics;

/// <summary>Why an iterative fit ended.</summary>
public enum StopReason
{
    /// <summary>The change fell below the tolerance.</summary>
    Converged,

    /// <summary>The limit on sweeps was reached first.</summary>
    MaxIterations,
}
