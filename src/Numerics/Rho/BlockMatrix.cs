using System.Numerics;
using System.Runtime.InteropServices;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>
/// One block's rows of an <see cref="Unfolding"/>. Weights are of order 1, and each comes as the vectors whose outer
/// product it is. Results are in the data's units, and valid until the block's next product.
/// </summary>
internal abstract class BlockMatrix
{
    /// <summary>A·x for each x.</summary>
    public abstract double[][] Times(double[][][] weights);

    /// <summary>Aᵀ·y for each y.</summary>
    public abstract double[][] TransposeTimes(double[][][] weights);
}

/// <summary>The matrices that the last opening step left on a block.</summary>
internal sealed class OpenMatrices
{
    public BlockMatrix[] Items { get; set; } = [];

    public static OpenMatrices Of(Block block) => block.Keep(() => new OpenMatrices());
}

/// <summary>
/// What a block's stored matrices reuse from one product to the next. On a tensor of one trial's size, fresh memory
/// would cost several times the arithmetic.
/// </summary>
internal sealed class ProductScratch<T>
    where T : unmanaged
{
    private readonly Dictionary<int, List<double[]>> resultsByLength = [];

    public AlignedBuffer<T> Weights { get; } = new();

    public AlignedBuffer<T> Products { get; } = new();

    /// <summary>Arrays with arbitrary contents, valid until the next call.</summary>
    public double[][] Results(int count, int length)
    {
        if (!resultsByLength.TryGetValue(length, out var results))
        {
            resultsByLength[length] = results = [];
        }

        while (results.Count < count)
        {
            results.Add(new double[length]);
        }

        return CollectionsMarshal.AsSpan(results)[..count].ToArray();
    }
}

/// <param name="matrix">Its rows or its columns are contiguous. Products are faster if those are the longer.</param>
internal sealed class StoredMatrix<T>(Strided<T> matrix, double scale, ProductScratch<T> scratch) : BlockMatrix
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override double[][] Times(double[][][] weights) => Multiply(weights, matrix.Transposed);

    public override double[][] TransposeTimes(double[][][] weights) => Multiply(weights, matrix);

    private double[][] Multiply(double[][][] weights, Strided<T> right)
    {
        var left = scratch.Weights.Reserve(weights.Length, right.Rows);
        var product = scratch.Products.Reserve(weights.Length, right.Columns);
        for (var row = 0; row < weights.Length; row++)
        {
            OuterProduct.Write(weights[row], left.Row(row));
        }

        Product.Multiply(left, right, product);
        var results = scratch.Results(weights.Length, right.Columns);
        for (var row = 0; row < weights.Length; row++)
        {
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
        where T : unmanaged, IFloatingPointIeee754<T> => new(tensor.Unfold<T>(RowAxes), tensor.Scale, new());
}

internal sealed record MultiplyOpen(int Slot, bool Transposed, double[][][] Weights) : IBlockStep<double[][]>
{
    public double[][] Apply(Block block)
    {
        var matrix = OpenMatrices.Of(block).Items[Slot];
        return Transposed ? matrix.TransposeTimes(Weights) : matrix.Times(Weights);
    }
}
