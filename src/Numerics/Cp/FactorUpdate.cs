using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Cp;

/// <summary>
/// Updates columns of one factor from its normal equations U Γ = M alone. Factors are held transposed (rank x length), so
/// that a column is contiguous. Constrained columns follow HALS (Cichocki and Phan 2009; Wang et al. 2020):
/// u ← max(0, u + (M[:,r] - U Γ[:,r]) / Γ[r,r]). Free ones are solved together, which is ALS.
/// </summary>
internal readonly record struct FactorUpdate(bool Nonnegative, AxisPenalty Penalty, int Repeats)
{
    /// <summary>A column that would vanish keeps its direction at this fraction of its size, so that a later update can revive it.</summary>
    private const double Dormant = 1e-9;

    /// <summary>About the rounding of a float32 MTTKRP, which a smaller one would amplify. It moves no fixed point.</summary>
    private const double Ridge = 1e-7;

    /// <summary>Updates columns first..last-1 in place, holding the others.</summary>
    public void Apply(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        if (first >= last)
        {
            return;
        }

        if (!Nonnegative && !Penalty.IsActive())
        {
            SolveFree(factor, mttkrp, gamma, first, last);
            return;
        }

        var (target, weights) = (new double[factor.Columns], new double[factor.Rows]);
        for (var repeat = 0; repeat < (last - first > 1 ? Repeats : 1); repeat++)
        {
            for (var r = first; r < last; r++)
            {
                if (gamma[r, r] > 0)
                {
                    TensorPrimitives.Negate(gamma.Row(r), weights);
                    weights[r] = 0;
                    mttkrp.Row(r).CopyTo(target);
                    Product.Multiply(new Strided<double>(weights, 1, weights.Length), factor.View, new Strided<double>(target, 1, target.Length), accumulate: true);
                    TensorPrimitives.Multiply(target, 1 / gamma[r, r], target);
                    Constrain(target);
                    Replace(factor.Row(r), target);
                }
            }
        }
    }

    /// <summary>M[:, first:last] - U[:, others] Γ[others, first:last]: what is left for those columns to explain.</summary>
    public static Matrix Remainder(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var remainder = mttkrp.SliceRows(first, last - first);
        var weights = gamma.SliceRows(first, last - first);
        TensorPrimitives.Negate(weights.Values, weights.Values);
        Product.Multiply(weights.View.SliceColumns(0, first), factor.View.SliceRows(0, first), remainder.View, accumulate: true);
        Product.Multiply(weights.View.SliceColumns(last, factor.Rows - last), factor.View.SliceRows(last, factor.Rows - last), remainder.View, accumulate: true);
        return remainder;
    }

    private void Constrain(Span<double> target)
    {
        var threshold = Penalty.Sparsity == 0 ? 0
            : Penalty.Sparsity * Math.Max(0, Nonnegative ? TensorPrimitives.Max(target) : Math.Abs(TensorPrimitives.MaxMagnitude(target)));
        if (Penalty.Smoothness > 0)
        {
            SmoothColumn.Solve(target, Penalty.Smoothness, threshold, Nonnegative);
        }
        else if (Nonnegative)
        {
            TensorPrimitives.Subtract(target, threshold, target);
            TensorPrimitives.Max(target, 0, target);
        }
        else
        {
            foreach (ref var value in target)
            {
                value = Vectors.Soft(value, threshold);
            }
        }
    }

    private static void Replace(Span<double> column, ReadOnlySpan<double> target)
    {
        if (target.ContainsAnyExcept(0.0))
        {
            target.CopyTo(column);
        }
        else if (Vectors.Norm(column) is > 0 and var norm)
        {
            // Factors are of order one, so this size is relative, and does not shrink from sweep to sweep.
            TensorPrimitives.Multiply(column, Dormant / norm, column);
        }
    }

    /// <summary>Cholesky, with a slight pull towards the present columns that keeps a singular Γ solvable and the error from rising.</summary>
    private static void SolveFree(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var count = last - first;
        var (solution, lower) = (Remainder(factor, mttkrp, gamma, first, last), new Matrix(count, count));
        for (var r = 0; r < count; r++)
        {
            var diagonal = gamma[first + r, first + r];
            var pull = diagonal > 0 ? Ridge * count * diagonal : 1;
            TensorPrimitives.MultiplyAdd(factor.Row(first + r), pull, solution.Row(r), solution.Row(r));
            for (var s = 0; s < r; s++)
            {
                lower[r, s] = (gamma[first + r, first + s] - Vectors.Dot<double>(lower.Row(r)[..s], lower.Row(s)[..s])) / lower[s, s];
                TensorPrimitives.MultiplyAdd(solution.Row(s), -lower[r, s], solution.Row(r), solution.Row(r));
            }

            lower[r, r] = Math.Sqrt(Math.Max(pull, diagonal + pull - Vectors.Dot<double>(lower.Row(r)[..r], lower.Row(r)[..r])));
            TensorPrimitives.Divide(solution.Row(r), lower[r, r], solution.Row(r));
        }

        for (var r = count - 1; r >= 0; r--)
        {
            for (var s = r + 1; s < count; s++)
            {
                TensorPrimitives.MultiplyAdd(solution.Row(s), -lower[s, r], solution.Row(r), solution.Row(r));
            }

            TensorPrimitives.Divide(solution.Row(r), lower[r, r], solution.Row(r));
            Replace(factor.Row(first + r), solution.Row(r));
        }
    }
}
