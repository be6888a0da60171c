using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// A matrix's best approximation of a given rank, Left · diag(Values) · Rightᵀ. For an orthonormal basis of one side,
/// which must go on where the matrix's rank ends, see <see cref="LeadingVectors"/>.
/// </summary>
internal sealed record TruncatedSvd(Matrix Left, double[] Values, Matrix Right)
{
    /// <summary>A Gram matrix cannot tell a singular value below this fraction of the largest from zero.</summary>
    private const double Negligible = 1e-7;

    /// <summary>
    /// From the Gram matrix of the shorter side, whose vectors have the signs of <see cref="Eigenpairs"/>. A negligible
    /// value is given as zero, with a zero vector on the longer side.
    /// </summary>
    public static TruncatedSvd Of<T>(Strided<T> matrix, int count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var wide = matrix.Rows <= matrix.Columns;
        var near = SymmetricEigen.Leading(wide ? RowGram.Of(matrix) : matrix.Transposed.Times(matrix), count).Vectors;
        var far = near.Transpose().Narrowed<T>().Times(wide ? matrix : matrix.Transposed);
        var values = new double[count];
        for (var k = 0; k < count; k++)
        {
            values[k] = Vectors.Normalize(far.Row(k));
            if (values[k] < Negligible * values[0])
            {
                values[k] = 0;
                far.Row(k).Clear();
            }
        }

        return wide ? new(near, values, far.Transpose()) : new(far.Transpose(), values, near);
    }
}
