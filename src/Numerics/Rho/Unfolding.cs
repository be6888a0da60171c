using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>
/// A tensor that is cut into blocks along axis 0, seen as a matrix whose rows run over its first axes. Only its
/// products with vectors are known, so it may be a stored tensor, some of its trials or a sum over them, and deflating
/// it copies nothing.
/// It is valid until something else is opened on the same blocks.
/// </summary>
internal sealed class Unfolding
{
    private readonly IBlockSet blocks;
    private readonly int slot;
    private readonly Range[] rowsOfBlock;
    private (double Weight, double[] Row, double[] Column)[] removed = [];

    private Unfolding(IBlockSet blocks, int slot, int[] laterAxes, int rowAxes, double squaredNorm)
    {
        this.blocks = blocks;
        this.slot = slot;
        RowAxes = rowAxes;
        SquaredNorm = squaredNorm;
        Shape = [blocks.Shapes.Sum(block => block.Shape[0]), .. laterAxes];
        var rowsOfSlice = (int)Shape[1..rowAxes].EntryCount();
        var end = 0;
        rowsOfBlock = [.. blocks.Shapes.Select(block => new Range(end, end += block.Shape[0] * rowsOfSlice))];
    }

    public int[] Shape { get; }

    public int RowAxes { get; }

    public int Columns => (int)Shape[RowAxes..].EntryCount();

    public double Entries => Shape.EntryCount();

    public double SquaredNorm { get; private set; }

    /// <summary>
    /// The blocks' own tensors, unfolded so that the vectors that travel are as short as they can be.
    /// </summary>
    public static async Task<Unfolding> OfStoredAsync(IBlockSet blocks)
    {
        int[] shape = [blocks.Shapes.Sum(block => block.Shape[0]), .. blocks.Shapes[0].Shape[1..]];
        var rowAxes = Enumerable
            .Range(1, shape.Length - 1)
            .MinBy(axes => shape[..axes].EntryCount() + shape[axes..].EntryCount());
        return (await OpenAsync(blocks, _ => new OpenStored(rowAxes), shape[1..], rowAxes))[0];
    }

    /// <param name="open">
    /// Leaves matrices in the block's <see cref="OpenMatrices"/>, and returns their squared norms.
    /// </param>
    public static async Task<Unfolding[]> OpenAsync(
        IBlockSet blocks,
        Func<int, IBlockStep<double[]>> open,
        int[] laterAxes,
        int rowAxes
    )
    {
        var squares = await blocks.MapAsync(open);
        return
        [
            .. squares[0]
                .Select(
                    (_, slot) => new Unfolding(blocks, slot, laterAxes, rowAxes, squares.Sum(block => block[slot]))
                ),
        ];
    }

    /// <summary>This tensor less the components, each of which was fitted to what those before it left.</summary>
    public Unfolding Without(params IReadOnlyList<RhoComponent> components)
    {
        var rest = (Unfolding)MemberwiseClone();
        rest.removed =
        [
            .. removed,
            .. components.Select(term => (term.Weight, RowWeights(term.Vectors), ColumnWeights(term.Vectors))),
        ];
        rest.SquaredNorm = Math.Max(0, SquaredNorm - components.Sum(term => term.Weight * term.Weight));
        return rest;
    }

    public double[] RowWeights(double[][] vectors) => OuterProduct.Of(vectors.AsSpan(..RowAxes));

    public double[] ColumnWeights(double[][] vectors) => OuterProduct.Of(vectors.AsSpan(RowAxes..));

    /// <summary>A·x for each x, in one pass.</summary>
    public async Task<double[][]> TimesAsync(double[][] weights)
    {
        var parts = await blocks.MapAsync(new MultiplyOpen(slot, false, weights));
        return [.. weights.Select(Joined)];

        double[] Joined(double[] x, int index)
        {
            var product = GC.AllocateUninitializedArray<double>(rowsOfBlock[^1].End.Value);
            for (var block = 0; block < parts.Length; block++)
            {
                parts[block][index].CopyTo(product.AsSpan(rowsOfBlock[block]));
            }

            foreach (var (weight, row, column) in removed)
            {
                TensorPrimitives.MultiplyAdd(row, -weight * Vectors.Dot<double>(column, x), product, product);
            }

            return product;
        }
    }

    /// <summary>Aᵀ·y for each y, in one pass.</summary>
    public async Task<double[][]> TransposeTimesAsync(double[][] weights)
    {
        var parts = await blocks.MapAsync(block => new MultiplyOpen(
            slot,
            true,
            [.. weights.Select(y => y[rowsOfBlock[block]])]
        ));
        return [.. weights.Select(Summed)];

        double[] Summed(double[] y, int index)
        {
            var product = Matrix.SumOfRows(parts.Select(part => part[index]));
            foreach (var (weight, row, column) in removed)
            {
                TensorPrimitives.MultiplyAdd(column, -weight * Vectors.Dot<double>(row, y), product, product);
            }

            return product;
        }
    }
}
