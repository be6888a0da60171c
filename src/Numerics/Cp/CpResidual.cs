using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Cp;

/// <summary>The squared error of a model on a block's observed entries, in units squared.</summary>
/// <param name="Factors">The block's own, as a solution has them.</param>
internal sealed record CpResidual(Matrix[] Factors, double Unit) : IBlockStep<double[]>
{
    /// <summary>A solution's factors as <see cref="Contractions"/> takes them.</summary>
    public static Matrix[] InStoredUnits(Matrix[] factors, DenseTensor tensor)
    {
        Matrix[] columns = [.. factors.Select(factor => factor.Transpose())];
        Vectors.Convert<double, double>(columns[0].Values, 1 / tensor.Scale, columns[0].Values);
        return columns;
    }

    public double[] Apply(Block block)
    {
        var squares = Contractions
            .Of(block.Tensor)
            .Residual(InStoredUnits(Factors, block.Tensor), block.Tensor, fill: false);
        return [squares * Math.Pow(block.Tensor.Scale / Unit, 2)];
    }
}
