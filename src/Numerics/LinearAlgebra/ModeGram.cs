using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Gram matrices of a tensor's unfoldings, in its stored units. Unlike <see cref="RowGram"/> it gathers the fibres of
/// any axis, and multiplies in float64, as a rank estimate rests on the smallest eigenvalues. Sums run over pieces of a
/// fixed size.
/// </summary>
internal static class ModeGram
{
    private const int FibresAtOnce = 256;

    /// <summary>X(n) X(n)ᵀ, with X(n) the unfolding whose rows run over the axis.</summary>
    public static Matrix Of(DenseTensor tensor, int axis) =>
        OfFibres(tensor, tensor.Shape[axis], tensor.Shape.StrideOf(axis));

    /// <summary>
    /// The smaller of X(n) X(n)ᵀ and, for the first axis, X(n)ᵀ X(n). They have the same nonzero eigenvalues.
    /// </summary>
    public static Matrix OfShortSide(DenseTensor tensor, int axis)
    {
        var others = tensor.Length / tensor.Shape[axis];
        return axis == 0 && others < tensor.Shape[0] ? OfFibres(tensor, others, 1) : Of(tensor, axis);
    }

    private static Matrix OfFibres(DenseTensor tensor, int length, int stride) =>
        tensor.Precision == Precision.Single
            ? OfFibres<float>(tensor.Stored<float>().Span, length, stride)
            : OfFibres<double>(tensor.Stored<double>().Span, length, stride);

    private static Matrix OfFibres<T>(ReadOnlySpan<T> values, int length, int stride)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var gram = new Matrix(length, length);
        var piece = new Matrix(FibresAtOnce, length);
        var fibres = values.Length / length;
        for (var first = 0; first < fibres; first += FibresAtOnce)
        {
            var count = Math.Min(FibresAtOnce, fibres - first);
            for (var fibre = first; fibre < first + count; fibre++)
            {
                var (before, after) = Math.DivRem(fibre, stride);
                var source = values[(before * stride * length + after)..];
                var row = piece.Row(fibre - first);
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] = double.CreateTruncating(source[i * stride]);
                }
            }

            var filled = piece.View.SliceRows(0, count);
            Product.Multiply(filled.Transposed, filled, gram.View, accumulate: true);
        }

        return gram;
    }
}
