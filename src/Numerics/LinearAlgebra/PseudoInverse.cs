using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// The Moore-Penrose inverse of a small matrix, from MathNet's eigenvectors of its Gram matrix. MathNet's own
/// pseudo-inverse takes no cutoff, and forms a square basis of the long side.
/// </summary>
internal static class PseudoInverse
{
    /// <summary>Of a tall matrix: columns x rows.</summary>
    public static Matrix Of(Matrix tall) => OfGram(tall.TransposeTimes(tall)).TimesTranspose(tall);

    /// <summary>
    /// Of a positive semi-definite matrix; eigenvalues below the given fraction of the largest count as zero.
    /// </summary>
    public static Matrix OfGram(Matrix gram, double relativeCutoff = 1e-12)
    {
        var size = gram.Rows;
        var unit = Math.Abs(TensorPrimitives.MaxMagnitude<double>(gram.Values));
        if (!double.IsNormal(unit))
        {
            return Matrix.Create(size, size, (_, _) => double.IsFinite(unit) ? 0 : double.NaN);
        }

        // MathNet multiplies entries with each other, which leaves float64's range unless they are of order one.
        var eigen = gram.ToMathNet().Divide(unit).Evd(Symmetricity.Symmetric);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real * unit)];
        var vectors = Matrix.FromMathNet(eigen.EigenVectors);
        var cutoff = relativeCutoff * values.Max();
        var divided = Matrix.Create(size, size, (row, k) => values[k] > cutoff ? vectors[row, k] / values[k] : 0);
        return divided.TimesTranspose(vectors);
    }
}
