using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Ranks;

/// <summary>The best approximation Left · diag(Values) · Rightᵀ of its rank.</summary>
internal sealed record SingularTriplets(Matrix Left, double[] Values, Matrix Right);

/// <summary>A few leading eigenvectors or singular vectors, by inverse iteration on the tridiagonal form.</summary>
internal static class Leading
{
    private const int InverseIterations = 3;
    private const double Rounding = 2.3e-16;

    /// <summary>The largest eigenvalues of a symmetric matrix. Each vector's entry of largest magnitude is positive.</summary>
    public static Eigenpairs Eigen(Matrix symmetric, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, symmetric.Rows);
        var reflections = symmetric.Copy();
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude(reflections.Values));
        var unit = largest > 0 ? largest * symmetric.Rows : 1;
        TensorPrimitives.Multiply(reflections.Values, 1 / unit, reflections.Values);
        var (diagonal, beside) = SymmetricEigenvalues.Tridiagonalize(reflections);
        var values = SymmetricEigenvalues.Bisect(diagonal, beside, count);
        var vectors = TridiagonalVectors(diagonal, beside, values);
        for (var k = 0; k < count; k++)
        {
            var vector = vectors.Row(k);
            for (var size = 1; size < vector.Length; size++)
            {
                RemoveAlong(reflections.Row(size)[..size], vector[..size], 2);
            }

            TensorPrimitives.Multiply(vector, Math.CopySign(1, TensorPrimitives.MaxMagnitude<double>(vector)), vector);
        }

        return new Eigenpairs([.. values.Select(value => largest > 0 ? value * unit : 0)], vectors.Transpose());
    }

    public static SingularTriplets Singular(Matrix matrix, int count) => Singular(matrix.View, count);

    /// <summary>
    /// From the Gram matrix of the shorter side, whose vectors take the sign of <see cref="Eigen"/>. A value below 1e-7 of the
    /// largest cannot be told from zero that way: it is given as zero, with a zero vector on the longer side.
    /// </summary>
    public static SingularTriplets Singular<T>(Strided<T> matrix, int count) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var wide = matrix.Rows <= matrix.Columns;
        var near = Eigen(wide ? RowGram.Of(matrix) : matrix.Transposed.Times(matrix), count).Vectors;
        var far = near.Transpose().Narrowed<T>().Times(wide ? matrix : matrix.Transposed);
        var values = new double[count];
        for (var k = 0; k < count; k++)
        {
            values[k] = Vectors.Normalize(far.Row(k));
            if (values[k] < 1e-7 * values[0])
            {
                values[k] = 0;
                far.Row(k).Clear();
            }
        }

        return wide ? new(near, values, far.Transpose()) : new(far.Transpose(), values, near);
    }

    /// <summary>A row for each value. Each is kept orthogonal to the earlier ones, which separates those of equal eigenvalues.</summary>
    private static Matrix TridiagonalVectors(double[] diagonal, double[] beside, double[] values)
    {
        var random = new SeededRandom(0);
        var vectors = Matrix.Create(values.Length, diagonal.Length, (_, _) => random.NextDouble() - 0.5);
        for (var k = 0; k < values.Length; k++)
        {
            for (var iteration = 0; iteration < InverseIterations; iteration++)
            {
                SolveShifted(diagonal, beside, values[k], vectors.Row(k));
                for (var earlier = 0; earlier < 2 * k; earlier++)
                {
                    RemoveAlong(vectors.Row(earlier % k), vectors.Row(k), 1);
                }

                Vectors.Normalize(vectors.Row(k));
            }
        }

        return vectors;
    }

    /// <summary>Solves (T - shift·I) x = b in place by elimination with row exchanges; a zero pivot counts as rounding.</summary>
    private static void SolveShifted(double[] diagonal, double[] beside, double shift, Span<double> b)
    {
        var upper = new (double Pivot, double Next, double Beyond)[b.Length];
        (double Pivot, double Next, double Beyond) current = (diagonal[0] - shift, b.Length > 1 ? beside[1] : 0, 0);
        for (var i = 0; i < b.Length - 1; i++)
        {
            (double Pivot, double Next, double Beyond) below = (beside[i + 1], diagonal[i + 1] - shift, i + 2 < b.Length ? beside[i + 2] : 0);
            if (Math.Abs(below.Pivot) > Math.Abs(current.Pivot))
            {
                (current, below, b[i], b[i + 1]) = (below, current, b[i + 1], b[i]);
            }

            upper[i] = current with { Pivot = AwayFromZero(current.Pivot) };
            var factor = below.Pivot / upper[i].Pivot;
            current = (below.Next - factor * current.Next, below.Beyond - factor * current.Beyond, 0);
            b[i + 1] -= factor * b[i];
        }

        upper[^1] = (AwayFromZero(current.Pivot), 0, 0);
        var (next, beyond) = (0.0, 0.0);
        for (var i = b.Length - 1; i >= 0; i--)
        {
            b[i] = (b[i] - upper[i].Next * next - upper[i].Beyond * beyond) / upper[i].Pivot;
            (next, beyond) = (b[i], next);
        }

        static double AwayFromZero(double pivot) => Math.Abs(pivot) < Rounding ? Math.CopySign(Rounding, pivot) : pivot;
    }

    private static void RemoveAlong(ReadOnlySpan<double> unit, Span<double> vector, double times) =>
        TensorPrimitives.FusedMultiplyAdd(unit, -times * Vectors.Dot(unit, vector), vector, vector);
}
