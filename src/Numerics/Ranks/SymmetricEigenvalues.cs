using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// All eigenvalues of a symmetric matrix: Householder reduction to tridiagonal form, then bisection on Sturm counts.
/// MathNet always builds the vectors too, which takes minutes for the time axis of a long recording.
/// </summary>
internal static class SymmetricEigenvalues
{
    /// <summary>Enough to narrow the whole spectrum's range down to rounding.</summary>
    private const int Halvings = 56;

    /// <summary>In descending order.</summary>
    public static double[] Of(Matrix symmetric)
    {
        var (diagonal, beside) = Tridiagonalize(symmetric.Copy());
        var bound = diagonal.Max(Math.Abs) + 2 * beside.Max(Math.Abs);
        return bound > 0 ? [.. Bisect(Scaled(diagonal), Scaled(beside), diagonal.Length).Select(value => value * bound)] : diagonal;

        double[] Scaled(double[] values) => [.. values.Select(value => value / bound)];
    }

    /// <summary>Works on the lower triangle, from the last row up. beside[i] joins rows i - 1 and i.</summary>
    public static (double[] Diagonal, double[] Beside) Tridiagonalize(Matrix matrix)
    {
        var (beside, work) = (new double[matrix.Rows], new double[matrix.Rows]);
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

    /// <summary>The largest eigenvalues, which must lie in [-1, 1]. As many lie below x as T - xI has negative pivots.</summary>
    public static double[] Bisect(double[] diagonal, double[] beside, int count) => Parallelism.Map(count, larger =>
    {
        var (low, high) = (-1.0, 1.0);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var (middle, pivot, below) = ((low + high) / 2, 1.0, 0);
            for (var i = 0; i < diagonal.Length; i++)
            {
                pivot = diagonal[i] - middle - beside[i] * beside[i] / pivot;
                pivot = pivot == 0 ? -1e-300 : pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below < diagonal.Length - larger ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    });
}
