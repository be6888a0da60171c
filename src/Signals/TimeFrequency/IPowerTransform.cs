using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// Power at fixed frequencies in frames of one signal. A frame's result depends on its own samples alone, to the bit.
/// </summary>
internal interface IPowerTransform
{
    /// <summary>The samples that one frame reads.</summary>
    int Length { get; }

    /// <summary>
    /// Fills frame x frequency, for frames that start at 0, step, 2·step and so on. It may run on several threads at
    /// once.
    /// </summary>
    void Power(Memory<double> signal, int step, Strided<double> power);
}
