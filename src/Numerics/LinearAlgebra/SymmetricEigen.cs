using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Eigenvalues in descending order, and their vectors as columns, each with its entry of largest magnitude positive.
/// </summary>
internal sealed record Eigenpairs(double[] Values, Matrix Vectors);

/// <summary>
/// Eigenvalues and vectors of a symmetric matrix, through Householder's reduction to a <see cref="Tridiagonal"/> one.
/// Only the vectors that are asked for are computed: all of them would take minutes for the time axis of a long
/// recording.
/// </summary>
internal static class SymmetricEigen
{
    public static Eigenpairs All(Matrix symmetric) => Leading(symmetric, symmetric.Rows);

    /// <summary>The largest eigenvalues, with their vectors.</summary>
    public static Eigenpairs Leading(Matrix symmetric, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, symmetric.Rows);
        var reflections = symmetric.Copy();

        // Dividing by this unit brings every eigenvalue into [-1, 1].
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude(reflections.Values));
        var unit = largest > 0 ? largest * symmetric.Rows : 1;
        TensorPrimitives.Multiply(reflections.Values, 1 / unit, reflections.Values);
        var (diagonal, beside) = Tridiagonalize(reflections);
        var reduced = new Tridiagonal(diagonal, beside);
        var values = reduced.LargestEigenvalues(count);
        var vectors = reduced.Eigenvectors(values);
        for (var k = 0; k < count; k++)
        {
            // The reflections, undone in turn, make it an eigenvector of the matrix itself.
            var vector = vectors.Row(k);
            for (var size = 1; size < vector.Length; size++)
            {
                Reflect(reflections.Row(size)[..size], vector[..size]);
            }

            TensorPrimitives.Multiply(vector, Math.CopySign(1, TensorPrimitives.MaxMagnitude<double>(vector)), vector);
        }

        return new Eigenpairs([.. values.Select(value => largest > 0 ? value * unit : 0)], vectors.Transpose());
    }

    /// <summary>All eigenvalues, in descending order.</summary>
    public static double[] Values(Matrix symmetric)
    {
        var (diagonal, beside) = Tridiagonalize(symmetric.Copy());

        // No eigenvalue is larger in magnitude (Gershgorin).
        var bound = diagonal.Max(Math.Abs) + 2 * beside.Max(Math.Abs);
        if (!(bound > 0))
        {
            return diagonal;
        }

        var reduced = new Tridiagonal(Scaled(diagonal), Scaled(beside));
        return [.. reduced.LargestEigenvalues(diagonal.Length).Select(value => value * bound)];

        double[] Scaled(double[] values) => [.. values.Select(value => value / bound)];
    }

    /// <summary>
    /// Works on the lower triangle, from the last row up, and leaves the normal of each reflection in its row.
    /// </summary>
    private static (double[] Diagonal, double[] Beside) Tridiagonalize(Matrix matrix)
    {
        var beside = new double[matrix.Rows];
        var work = new double[matrix.Rows];
        for (var size = matrix.Rows - 1; size > 0; size--)
        {
            Parallelism.ThrowIfCancelled();
            var normal = matrix.Row(size)[..size];
            beside[size] = -Math.CopySign(Vectors.Norm(normal), normal[^1]);
            normal[^1] -= beside[size];
            Vectors.Normalize(normal);

            // With H = I - 2vvᵀ and p = Av, HAH = A + vwᵀ + wvᵀ for w = 2(vᵀp)v - 2p.
            var w = work.AsSpan(0, size);
            for (var row = 0; row < size; row++)
            {
                w[row] = Vectors.Dot<double>(matrix.Row(row)[..(row + 1)], normal[..(row + 1)]);
                TensorPrimitives.FusedMultiplyAdd(matrix.Row(row)[..row], normal[row], w[..row], w[..row]);
            }

            TensorPrimitives.FusedMultiplyAdd(normal, -Vectors.Dot<double>(normal, w), w, w);
            TensorPrimitives.Multiply(w, -2, w);
            for (var row = 0; row < size; row++)
            {
                var lower = matrix.Row(row)[..(row + 1)];
                TensorPrimitives.FusedMultiplyAdd(w[..(row + 1)], normal[row], lower, lower);
                TensorPrimitives.FusedMultiplyAdd(normal[..(row + 1)], w[row], lower, lower);
            }
        }

        return ([.. Enumerable.Range(0, matrix.Rows).Select(index => matrix[index, index])], beside);
    }

    private static void Reflect(ReadOnlySpan<double> normal, Span<double> vector) =>
        TensorPrimitives.FusedMultiplyAdd(normal, -2 * Vectors.Dot(normal, vector), vector, vector);
}
