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
    private readonly Range[] slicesOfBlock;
    private RhoComponent[] removed = [];

    private Unfolding(IBlockSet blocks, int slot, int[] laterAxes, int rowAxes, double squaredNorm)
    {
        this.blocks = blocks;
        this.slot = slot;
        RowAxes = rowAxes;
        SquaredNorm = squaredNorm;
        Shape = [blocks.Shapes.Sum(block => block.Shape[0]), .. laterAxes];
        var end = 0;
        slicesOfBlock = [.. blocks.Shapes.Select(block => new Range(end, end += block.Shape[0]))];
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
        rest.removed = [.. removed, .. components];
        rest.SquaredNorm = Math.Max(0, SquaredNorm - components.Sum(term => term.Weight * term.Weight));
        return rest;
    }

    /// <summary>A·x for each x, in one pass.</summary>
    public async Task<double[][]> TimesAsync(double[][] weights)
    {
        var products = await MultiplyAsync([.. weights.Select(x => new[] { x })]);
        return [.. products.Zip(weights, (product, x) => Deflated(product, ..RowAxes, x, RowAxes..))];
    }

    /// <summary>Aᵀ·y for each y, in one pass.</summary>
    public async Task<double[][]> TransposeTimesAsync(double[][] weights)
    {
        var products = await MultiplyTransposeAsync(block => [.. weights.Select(y => new[] { y[RowsOf(block)] })]);
        return [.. products.Zip(weights, (product, y) => Deflated(product, RowAxes.., y, ..RowAxes))];
    }

    /// <summary>
    /// For each set of vectors, one for each axis, the contraction with those of the column axes. It is for
    /// <see cref="Contract"/> to finish, before the next pass.
    /// </summary>
    public Task<double[][]> ContractColumnsAsync(double[][][] sets) =>
        MultiplyAsync(Array.ConvertAll(sets, vectors => vectors[RowAxes..]));

    /// <summary>The same with those of the row axes.</summary>
    public Task<double[][]> ContractRowsAsync(double[][][] sets) =>
        MultiplyTransposeAsync(block => Array.ConvertAll(sets, vectors =>
            {
                var own = vectors[..RowAxes];
                own[0] = slicesOfBlock.Length > 1 ? own[0][slicesOfBlock[block]] : own[0];
                return own;
            }));

    /// <summary>
    /// The contraction with the vector of every axis but one. Components are taken out only here, where that costs a
    /// few short inner products.
    /// </summary>
    /// <param name="partial">The contraction with the side that does not have this axis.</param>
    public double[] Contract(double[] partial, double[][] vectors, int axis)
    {
        var target =
            axis < RowAxes
                ? OuterProduct.Contract(partial, vectors.AsSpan(..RowAxes), axis)
                : OuterProduct.Contract(partial, vectors.AsSpan(RowAxes..), axis - RowAxes);
        target = target == partial ? [.. partial] : target;
        foreach (var term in removed)
        {
            var share = term.Weight;
            for (var other = 0; other < vectors.Length; other++)
            {
                share *= other == axis ? 1 : Vectors.Dot<double>(term.Vectors[other], vectors[other]);
            }

            Vectors.AddScaled<double>(term.Vectors[axis], -share, target);
        }

        return target;
    }

    private Range RowsOf(int block)
    {
        var rowsOfSlice = (int)Shape[1..RowAxes].EntryCount();
        return (slicesOfBlock[block].Start.Value * rowsOfSlice)..(slicesOfBlock[block].End.Value * rowsOfSlice);
    }

    private double[] Deflated(double[] product, Range productAxes, double[] weights, Range weightAxes)
    {
        double[] rest = [.. product];
        foreach (var term in removed)
        {
            var share = term.Weight * Vectors.Dot<double>(OuterProduct.Of(term.Vectors.AsSpan(weightAxes)), weights);
            Vectors.AddScaled<double>(OuterProduct.Of(term.Vectors.AsSpan(productAxes)), -share, rest);
        }

        return rest;
    }

    private async Task<double[][]> MultiplyAsync(double[][][] weights)
    {
        var parts = await blocks.MapAsync(new MultiplyOpen(slot, false, weights));
        return parts is [var only] ? only : [.. weights.Select((_, index) => Joined(index))];

        double[] Joined(int index)
        {
            var product = GC.AllocateUninitializedArray<double>(RowsOf(parts.Length - 1).End.Value);
            var end = 0;
            foreach (var part in parts)
            {
                part[index].CopyTo(product, end);
                end += part[index].Length;
            }

            return product;
        }
    }

    private async Task<double[][]> MultiplyTransposeAsync(Func<int, double[][][]> weightsOfBlock)
    {
        var parts = await blocks.MapAsync(block => new MultiplyOpen(slot, true, weightsOfBlock(block)));
        return parts is [var only]
            ? only
            : [.. parts[0].Select((_, index) => Matrix.SumOfRows(parts.Select(part => part[index])))];
    }
}
