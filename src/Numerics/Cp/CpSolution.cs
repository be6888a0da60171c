namespace Polyad.Numerics.Cp;

/// <summary>A finished run.</summary>
/// <param name="Factors">
/// [block][axis], each length x rank. Columns have unit length except on axis 0, which carries the scale in the data's
/// units. They are in the solver's order, shared ones first.
/// </param>
/// <param name="BlockFits">1 - |X - model| / |X| for each block, from the true residual.</param>
/// <param name="Fit">The mean of the blocks' fits, or the whole tensor's for stretches.</param>
/// <param name="RelativeError">
/// The root of the objective over the weighted squared norm. Starts are compared by it.
/// </param>
/// <param name="FitHistory">The fit kept after each sweep. A compressed sweep gives an estimate of it.</param>
/// <param name="ErrorHistory">The relative error kept after each sweep.</param>
internal sealed record CpSolution(
    Matrix[][] Factors,
    double[] BlockFits,
    double Fit,
    double RelativeError,
    double[] FitHistory,
    double[] ErrorHistory,
    StopReason Stop
);
