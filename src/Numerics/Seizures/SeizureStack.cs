using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Seizures;

/// <summary>
/// An edge x seizure x time tensor, in its stored units. In that order it is also its own unfolding, with one seizure
/// after another in each edge's row.
/// </summary>
internal sealed class SeizureStack<T>(DenseTensor tensor)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AlignedBuffer<T> combined = new();

    public Strided<T> Unfolded { get; } = tensor.Unfold<T>();

    public int Seizures { get; } = tensor.Shape[1];

    private int Times { get; } = tensor.Shape[2];

    /// <summary>M = Σs ws Xs, always in the same memory.</summary>
    public Strided<T> Combine(double[] weights)
    {
        var result = combined.Reserve(Unfolded.Rows, Times);
        var row = new Matrix(1, Seizures, weights).Narrowed<T>();
        for (var edge = 0; edge < Unfolded.Rows; edge++)
        {
            Product.Multiply(row, OfEdge(edge), result.SliceRows(edge, 1));
        }

        return result;
    }

    /// <summary>The leading vector of the seizure mode.</summary>
    public double[] LeadingWeights() =>
        WeightsOf(Matrix.Sum(Enumerable.Range(0, Unfolded.Rows).Select(edge => RowGram.Of(OfEdge(edge)))));

    /// <summary>
    /// The leading vector of the seizures' projections on the spans of F and V, which are given transposed.
    /// </summary>
    public double[] ProjectedWeights(Matrix edgeRows, Matrix timeRows)
    {
        int[] used = [.. Enumerable.Range(0, edgeRows.Rows).Where(k => edgeRows.Row(k).ContainsAnyExcept(0))];
        var edgeBasis = Basis(edgeRows);
        var timeBasis = Basis(timeRows).Narrowed<T>();
        var cores = Matrix.FromRows([
            .. Enumerable
                .Range(0, Seizures)
                .Select(seizure =>
                    timeBasis
                        .Times(Unfolded.SliceColumns(seizure * Times, Times).Transposed)
                        .TimesTranspose(edgeBasis)
                        .Values
                ),
        ]);
        return WeightsOf(cores.TimesTranspose(cores));

        Matrix Basis(Matrix rows) =>
            GramSchmidt.Orthonormalize(Matrix.FromRows([.. used.Select(k => rows.Row(k).ToArray())]));
    }

    private static double[] WeightsOf(Matrix gram)
    {
        var weights = SymmetricEigen.Leading(gram, 1).Vectors.Values;
        TensorPrimitives.Multiply(weights, weights.Sum() < 0 ? -1 : 1, weights);
        return weights;
    }

    private Strided<T> OfEdge(int edge) => new(Unfolded.Values[(edge * Unfolded.RowStride)..], Seizures, Times);
}
