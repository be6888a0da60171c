using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tucker;

/// <summary>
/// Bases for Tucker factors: leading vectors by <see cref="Leading"/>, or by subspace iteration where that is cheaper. Each
/// vector's entry of largest magnitude is positive. Where the matrix has too low a rank, they are completed to an orthonormal set.
/// </summary>
internal static class LeadingVectors
{
    /// <summary>Beyond this size, iterating on a subspace is cheaper than reducing the whole matrix.</summary>
    public const int DirectLimit = 800;

    /// <summary>Of a symmetric positive semi-definite matrix.</summary>
    public static Eigenpairs OfGram(Matrix gram, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, gram.Rows);
        return Iterates(gram.Rows, count) ? SubspaceIteration.Run(gram.Rows, count, rows => rows.Times(gram)) : Leading.Eigen(gram, count);
    }

    /// <summary>Left singular vectors as columns; there may be as many as the matrix has rows.</summary>
    public static Matrix Left(Matrix matrix, int count)
    {
        if (matrix.Rows <= matrix.Columns)
        {
            return (Iterates(matrix.Rows, count)
                ? SubspaceIteration.Run(matrix.Rows, count, rows => rows.Times(matrix).TimesTranspose(matrix))
                : Leading.Eigen(matrix.TimesTranspose(matrix), count)).Vectors;
        }

        var right = Left(matrix.Transpose(), Math.Min(count, matrix.Columns));
        return Basis(right.Transpose().TimesTranspose(matrix), count);
    }

    /// <summary>An orthonormal basis, as columns, that starts with the directions of the given rows.</summary>
    public static Matrix Basis(Matrix rows, int count)
    {
        var basis = new Matrix(count, rows.Columns);
        rows.Values.CopyTo(basis.Values, 0);
        Orthonormalize(basis);
        for (var row = 0; row < count; row++)
        {
            TensorPrimitives.Multiply(basis.Row(row), TensorPrimitives.MaxMagnitude<double>(basis.Row(row)) < 0 ? -1 : 1, basis.Row(row));
        }

        return basis.Transpose();
    }

    /// <summary>Gram-Schmidt on the rows, in place.</summary>
    public static Matrix Orthonormalize(Matrix rows)
    {
        for (var row = 0; row < rows.Rows; row++)
        {
            OrthonormalizeRow(rows, row);
        }

        return rows;
    }

    private static bool Iterates(int size, int count) => size > DirectLimit && 10 * count < size;

    /// <summary>Projects until a pass takes little away. A row that the earlier ones span is drawn afresh.</summary>
    private static void OrthonormalizeRow(Matrix rows, int row)
    {
        var vector = rows.Row(row);
        Vectors.Normalize(vector);
        for (var (pass, kept) = (0, 0.0); kept < 0.7; pass++)
        {
            for (var earlier = 0; earlier < row; earlier++)
            {
                TensorPrimitives.MultiplyAdd(rows.Row(earlier), -Vectors.Dot<double>(rows.Row(earlier), vector), vector, vector);
            }

            kept = Vectors.Normalize(vector);
            if (kept < 1e-14)
            {
                var random = new SeededRandom(0, row, pass);
                foreach (ref var value in vector)
                {
                    value = random.NextDouble() - 0.5;
                }
            }
        }
    }
}
