using Polyad.Numerics.Blocks;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Orthonormal columns over electrodes, frequencies and times, which map an array of a trial's shape to a small core
/// and back.
/// </summary>
internal sealed record TrialLoadings(Matrix[] Factors)
{
    /// <summary>The Tucker factors of one such array.</summary>
    public static async Task<TrialLoadings> OfAsync(double[] values, int[] shape, int rank, DecoderOptions options)
    {
        var blocks = new LocalBlocks(DenseTensor.FromValues(values, shape, options.Precision));
        return new((await FitAsync(blocks, shape, rank, options.Solver)).Factors);
    }

    /// <summary>Tucker with the same rank on every axis that is long enough.</summary>
    public static Task<TuckerSolution> FitAsync(IBlockSet blocks, int[] shape, int rank, RhoOptions solver) =>
        TuckerSolver.FitAsync(
            blocks,
            new TuckerProblem([.. shape.Select(length => Math.Min(length, rank))])
            {
                MaxIterations = solver.MaxIterations,
                Tolerance = solver.Tolerance,
            }
        );

    public double[] Compress(double[] values) => Multiply(values, Factors);

    public double[] Expand(double[] core) => Multiply(core, [.. Factors.Select(factor => factor.Transpose())]);

    private static double[] Multiply(double[] values, Matrix[] factors) =>
        ModeProduct.Project(new DenseTensor([.. factors.Select(factor => factor.Rows)], values), factors).ToArray();
}
