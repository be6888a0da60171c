using System.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>
/// One block's rows of an <see cref="Unfolding"/>. Weights are of order 1, and results are in the data's units.
/// </summary>
internal abstract class BlockMatrix
{
    /// <summary>A·x for each x.</summary>
    public abstract double[][] Times(double[][] weights);

    /// <summary>Aᵀ·y for each y.</summary>
    public abstract double[][] TransposeTimes(double[][] weights);
}

/// <summary>The matrices that the last opening step left on a block.</summary>
internal sealed class OpenMatrices
{
    public BlockMatrix[] Items { get; set; } = [];

    public static OpenMatrices Of(Block block) => block.Keep(() => new OpenMatrices());
}

/// <param name="transposed">
/// The transpose, or a copy of it with contiguous rows, which is faster when the matrix's rows are short.
/// </param>
internal sealed class StoredMatrix<T>(Strided<T> matrix, Strided<T> transposed, double scale) : BlockMatrix
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AlignedBuffer<T> leftBuffer = new();
    private readonly AlignedBuffer<T> resultBuffer = new();

    public override double[][] Times(double[][] weights) => Multiply(weights, transposed);

    public override double[][] TransposeTimes(double[][] weights) => Multiply(weights, matrix);

    private double[][] Multiply(double[][] weights, Strided<T> right)
    {
        var left = leftBuffer.Reserve(weights.Length, right.Rows);
        var product = resultBuffer.Reserve(weights.Length, right.Columns);
        for (var row = 0; row < weights.Length; row++)
        {
            Vectors.Convert<double, T>(weights[row], 1, left.Row(row));
        }

        Product.Multiply(left, right, product);
        var results = new double[weights.Length][];
        for (var row = 0; row < weights.Length; row++)
        {
            results[row] = GC.AllocateUninitializedArray<double>(right.Columns);
            Vectors.Convert<T, double>(product.Row(row), scale, results[row]);
        }

        return results;
    }
}

/// <summary>Opens the block's own tensor, with its first <paramref name="RowAxes"/> axes as rows.</summary>
internal sealed record OpenStored(int RowAxes) : IBlockStep<double[]>
{
    /// <summary>As every opening step, it returns the squared norm of each matrix.</summary>
    public double[] Apply(Block block)
    {
        OpenMatrices.Of(block).Items =
        [
            block.Tensor.Precision == Precision.Single ? Open<float>(block.Tensor) : Open<double>(block.Tensor),
        ];
        return [block.Tensor.Norm * block.Tensor.Norm];
    }

    private StoredMatrix<T> Open<T>(DenseTensor tensor)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(tensor.Unfold<T>(RowAxes), tensor.Unfold<T>(RowAxes).Transposed, tensor.Scale);
}

internal sealed record MultiplyOpen(int Slot, bool Transposed, double[][] Weights) : IBlockStep<double[][]>
{
    public double[][] Apply(Block block)
    {
        var matrix = OpenMatrices.Of(block).Items[Slot];
        return Transposed ? matrix.TransposeTimes(Weights) : matrix.Times(Weights);
    }
}
