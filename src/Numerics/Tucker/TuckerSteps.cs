using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Tucker;

/// <summary>
/// A block's tensor as the Tucker steps see it: in a copy of its own when entries are missing, so that they can be
/// filled.
/// </summary>
internal sealed class TuckerBlock
{
    public required DenseTensor Tensor { get; set; }

    /// <summary>The tensor projected on the latest factor of axis 0, which all later axes of a sweep share.</summary>
    public DenseTensor? Reduced { get; set; }

    /// <summary>The tensor with one axis shrunk by a random projection, from which a fit starts.</summary>
    public DenseTensor? Sketch { get; set; }

    public static TuckerBlock Of(Block block) => block.Keep(() => new TuckerBlock { Tensor = block.Tensor });

    /// <summary>The same entries as a matrix with a row for each index of axis 0.</summary>
    public static DenseTensor Flat(DenseTensor tensor)
    {
        int[] shape = [tensor.Shape[0], tensor.Length / tensor.Shape[0]];
        return tensor.Precision == Precision.Single
            ? new DenseTensor(shape, tensor.Stored<float>(), tensor.Scale)
            : new DenseTensor(shape, tensor.Stored<double>(), tensor.Scale);
    }
}

/// <summary>Leaves the block's sketch for the steps of the start.</summary>
internal sealed record TuckerSketch(int Axis, Matrix Basis) : IBlockStep<Acknowledgement>
{
    public Acknowledgement Apply(Block block)
    {
        var state = TuckerBlock.Of(block);
        state.Sketch = ModeProduct.Project(state.Tensor, Axis, Basis);
        return new();
    }
}

/// <summary>The Gram matrix of an axis: of the sketch, if there is one.</summary>
internal sealed record TuckerGram(int Axis, double Unit) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block)
    {
        var state = TuckerBlock.Of(block);
        var gram = ModeGram.Of(state.Sketch ?? state.Tensor, Axis);
        Vectors.Convert<double, double>(gram.Values, Math.Pow(block.Tensor.Scale / Unit, 2), gram.Values);
        return gram;
    }
}

/// <summary>With X the block as a matrix: Rows · Xᵀ, or Rows · XᵀX when it goes there and back.</summary>
internal sealed record TuckerRowProduct(Matrix Rows, bool AndBack, double Unit) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block)
    {
        var flat = TuckerBlock.Flat(TuckerBlock.Of(block).Tensor);
        var scores = ModeProduct.Unfold(ModeProduct.Project(flat, 1, Rows.Transpose()), 0, Unit);
        return AndBack ? ModeProduct.Unfold(ModeProduct.Project(flat, 0, scores), 0, Unit) : scores.Transpose();
    }
}

/// <summary>
/// The block projected on every axis but one, unfolded along that one. Axis 1 brings the block's rows of the first
/// factor; later axes leave it null and start from the projection that axis 1 made.
/// </summary>
/// <param name="Sketched">The axis whose projection the sketch already holds. The sketch is dropped afterwards.</param>
internal sealed record TuckerProjection(int Axis, Matrix?[] Factors, double Unit, int? Sketched) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block)
    {
        var state = TuckerBlock.Of(block);
        if (Axis == 0)
        {
            state.Reduced = null;
        }
        else if (Factors[0] is { } first)
        {
            state.Reduced = ModeProduct.Project(state.Tensor, 0, first);
        }

        var source = state.Reduced ?? (Sketched > 0 ? state.Sketch! : state.Tensor);
        state.Sketch = null;
        Matrix?[] others =
        [
            .. Factors.Select((factor, axis) => axis == 0 || axis == Axis || axis == Sketched ? null : factor),
        ];
        return ModeProduct.Unfold(ModeProduct.Project(source, others), Axis, Unit);
    }
}

/// <summary>
/// The squared error on the block's observed entries, in units squared; with Fill, the model then stands in for the
/// missing ones.
/// </summary>
/// <param name="Core">Unfolded along axis 0, in multiples of the unit.</param>
internal sealed record TuckerResidual(Matrix[] Factors, Matrix Core, bool Fill, double Unit) : IBlockStep<double[]>
{
    public double[] Apply(Block block)
    {
        var state = TuckerBlock.Of(block);
        state.Tensor = Fill && ReferenceEquals(state.Tensor, block.Tensor) ? block.Tensor.Copy() : state.Tensor;

        // Multiplied out on its later axes, the model is a two-way CP model of the block as a matrix.
        var core = new DenseTensor([.. Factors.Select(factor => factor.Columns)], Core.Values);
        var wide = ModeProduct.Unfold(
            ModeProduct.Project(core, [null, .. Factors.Skip(1).Select(factor => factor.Transpose())]),
            0,
            block.Tensor.Scale / Unit
        );
        var squares = Contractions
            .Of(TuckerBlock.Flat(state.Tensor))
            .Residual([Factors[0].Transpose(), wide], TuckerBlock.Flat(block.Tensor), Fill);
        return [squares * Math.Pow(block.Tensor.Scale / Unit, 2)];
    }
}
