using System.Diagnostics.CodeAnalysis;

namespace Polyad.Numerics;

/// <summary>
/// How a tensor is stored and multiplied. Gram matrices, sums over blocks and errors are always float64.
/// </summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the names that study files use.")]
public enum Precision
{
    /// <summary>float32: half the memory and twice the speed.</summary>
    Single,

    /// <summary>float64.</summary>
    Double,
}
