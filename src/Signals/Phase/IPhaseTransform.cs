using System.Numerics;
using Polyad.Numerics;

namespace Polyad.Signals.Phase;

/// <summary>
/// Complex values whose angles are compared between channels, at one or more frequencies. It may serve several threads
/// at once.
/// </summary>
internal interface IPhaseTransform
{
    /// <summary>The samples in each signal that it takes.</summary>
    int Length { get; }

    int Bins { get; }

    /// <summary>For each bin in turn, [channel][sample], from signals of channel x sample.</summary>
    IEnumerable<Complex[][]> Coefficients(Matrix signals);
}
