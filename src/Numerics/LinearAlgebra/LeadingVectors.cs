using System.Numerics.Tensors;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Orthonormal bases, such as Tucker's factors: by <see cref="SymmetricEigen"/>, or by subspace iteration where that is
/// cheaper. Each vector's entry of largest magnitude is positive. Where the matrix's rank ends the basis is completed,
/// unlike a <see cref="TruncatedSvd"/>'s.
/// </summary>
internal static class LeadingVectors
{
    /// <summary>Beyond this size, iterating on a subspace is cheaper than reducing the whole matrix.</summary>
    public const int DirectLimit = 800;

    /// <summary>Of a symmetric positive semi-definite matrix.</summary>
    public static Eigenpairs OfGram(Matrix gram, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, gram.Rows);
        return Iterates(gram.Rows, count)
            ? SubspaceIteration.Run(gram.Rows, count, rows => rows.Times(gram))
            : SymmetricEigen.Leading(gram, count);
    }

    /// <summary>Left singular vectors as columns; there may be as many as the matrix has rows.</summary>
    public static Matrix Left(Matrix matrix, int count)
    {
        if (matrix.Rows <= matrix.Columns)
        {
            var pairs = Iterates(matrix.Rows, count)
                ? SubspaceIteration.Run(matrix.Rows, count, rows => rows.Times(matrix).TimesTranspose(matrix))
                : SymmetricEigen.Leading(matrix.TimesTranspose(matrix), count);
            return pairs.Vectors;
        }

        // A tall matrix maps its right vectors, which are cheaper to find, onto its left ones.
        var right = Left(matrix.Transpose(), Math.Min(count, matrix.Columns));
        return Basis(right.Transpose().TimesTranspose(matrix), count);
    }

    /// <summary>An orthonormal basis, as columns, that starts with the directions of the given rows.</summary>
    public static Matrix Basis(Matrix rows, int count)
    {
        var basis = new Matrix(count, rows.Columns);
        rows.Values.CopyTo(basis.Values, 0);
        GramSchmidt.Orthonormalize(basis);
        for (var row = 0; row < count; row++)
        {
            var vector = basis.Row(row);
            var sign = TensorPrimitives.MaxMagnitude<double>(vector) < 0 ? -1 : 1;
            TensorPrimitives.Multiply(vector, sign, vector);
        }

        return basis.Transpose();
    }

    private static bool Iterates(int size, int count) => size > DirectLimit && 10 * count < size;
}
