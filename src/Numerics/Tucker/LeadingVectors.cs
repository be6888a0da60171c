using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tucker;

/// <summary>matrix ≈ Left · diag(Values) · Rightᵀ, with orthonormal columns and descending values.</summary>
internal sealed record SingularTriplets(double[] Values, Matrix Left, Matrix Right);

/// <summary>
/// The first few eigenvectors or singular vectors, without the cost of them all. Each eigenvector's or left vector's entry of
/// largest magnitude is positive. Where the matrix has too low a rank, the vectors are completed to an orthonormal set.
/// </summary>
internal static class LeadingVectors
{
    /// <summary>Beyond this size, iterating on a subspace is cheaper than reducing the whole matrix.</summary>
    public const int DirectLimit = 800;

    /// <summary>Of a symmetric positive semi-definite matrix.</summary>
    public static Eigenpairs OfGram(Matrix gram, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, gram.Rows);
        return Iterates(gram.Rows, count) ? SubspaceIteration.Run(gram.Rows, count, rows => rows.Times(gram)) : Direct(gram, count);
    }

    /// <summary>From the Gram matrix of the short side, so values below about 1e-8 of the first are rounding.</summary>
    public static SingularTriplets OfMatrix(Matrix matrix, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Math.Min(matrix.Rows, matrix.Columns));
        var left = Left(matrix, count);
        var right = left.TransposeTimes(matrix);
        double[] values = [.. Enumerable.Range(0, count).Select(row => Vectors.Norm(right.Row(row)))];
        return new SingularTriplets(values, left, Orthonormalize(right).Transpose());
    }

    /// <summary>Left singular vectors as columns; there may be as many as the matrix has rows.</summary>
    public static Matrix Left(Matrix matrix, int count)
    {
        if (matrix.Rows <= matrix.Columns)
        {
            return (Iterates(matrix.Rows, count)
                ? SubspaceIteration.Run(matrix.Rows, count, rows => rows.Times(matrix).TimesTranspose(matrix))
                : Direct(matrix.TimesTranspose(matrix), count)).Vectors;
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
                Randomize(vector, new SeededRandom(0, row, pass));
            }
        }
    }

    private static void Randomize(Span<double> vector, SeededRandom random)
    {
        foreach (ref var value in vector)
        {
            value = random.NextDouble() - 0.5;
        }

        Vectors.Normalize(vector);
    }

    /// <summary>Reduces to tridiagonal form, finds each vector there by inverse iteration, and reflects it back.</summary>
    private static Eigenpairs Direct(Matrix gram, int count)
    {
        var (size, reflections) = (gram.Rows, gram.Copy());
        var trace = Enumerable.Range(0, size).Sum(index => gram[index, index]) is > 0 and var sum ? sum : 1;
        TensorPrimitives.Divide(reflections.Values, trace, reflections.Values);
        var (diagonal, beside) = SymmetricEigenvalues.Tridiagonalize(reflections);
        var values = SymmetricEigenvalues.Bisect(diagonal, beside, count);
        var vectors = new Matrix(count, size);
        for (var row = 0; row < count; row++)
        {
            Randomize(vectors.Row(row), new SeededRandom(1, row));
            for (var pass = 0; pass < 3; pass++)
            {
                SolveShifted(diagonal, beside, values[row], vectors.Row(row));
                OrthonormalizeRow(vectors, row);
            }
        }

        for (var row = 0; row < count; row++)
        {
            for (var length = 1; length < size; length++)
            {
                var normal = reflections.Row(length)[..length];
                var head = vectors.Row(row)[..length];
                TensorPrimitives.MultiplyAdd(normal, -2 * Vectors.Dot<double>(normal, head), head, head);
            }
        }

        return new Eigenpairs([.. values.Select(value => Math.Max(value, 0) * trace)], Basis(vectors, count));
    }

    /// <summary>Solves (T - shift) x = vector in place, by elimination with row exchanges. A zero pivot is nudged, as the shift is an eigenvalue.</summary>
    private static void SolveShifted(double[] diagonal, double[] beside, double shift, Span<double> vector)
    {
        const double LeastPivot = 1e-16;
        var size = diagonal.Length;
        var upper = new (double Pivot, double Next, double After)[size];
        var (pivot, next) = (diagonal[0] - shift, size > 1 ? beside[1] : 0);
        for (var i = 0; i + 1 < size; i++)
        {
            var (kept, lower) = ((Pivot: pivot, Next: next, After: 0.0), (Pivot: beside[i + 1], Next: diagonal[i + 1] - shift, After: i + 2 < size ? beside[i + 2] : 0));
            if (Math.Abs(lower.Pivot) > Math.Abs(kept.Pivot))
            {
                (kept, lower, vector[i], vector[i + 1]) = (lower, kept, vector[i + 1], vector[i]);
            }

            var multiple = kept.Pivot == 0 ? 0 : lower.Pivot / kept.Pivot;
            (upper[i], pivot, next) = (kept, lower.Next - multiple * kept.Next, lower.After - multiple * kept.After);
            vector[i + 1] -= multiple * vector[i];
        }

        upper[^1] = (pivot, 0, 0);
        for (var (i, one, two) = (size - 1, 0.0, 0.0); i >= 0; i--)
        {
            vector[i] = (vector[i] - upper[i].Next * one - upper[i].After * two) / (Math.Abs(upper[i].Pivot) < LeastPivot ? LeastPivot : upper[i].Pivot);
            (one, two) = (vector[i], one);
        }
    }
}
