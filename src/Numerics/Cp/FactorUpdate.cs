using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>
/// Updates columns of one factor from its normal equations U Γ = M alone. Factors are held transposed (rank x length), so
/// that a column is contiguous. Constrained columns follow HALS (Cichocki and Phan 2009; Wang et al. 2020):
/// u ← max(0, u + (M[:,r] - U Γ[:,r]) / Γ[r,r]). Free ones are solved together, which is ALS.
/// </summary>
internal readonly record struct FactorUpdate(bool Nonnegative, AxisPenalty Penalty, int Repeats)
{
    /// <summary>A column that vanishes is set to this, so that the other factors' updates can revive it. Factors are of order one.</summary>
    private const double Dormant = 1e-10;

    private const int CachedEntries = 4700;

    /// <summary>About the rounding of a float32 MTTKRP, which a smaller one would amplify. It moves no fixed point.</summary>
    private const double Ridge = 1e-7;

    /// <summary>Updates columns first..last-1 in place, holding the others.</summary>
    public void Apply(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        if (first >= last)
        {
            return;
        }

        if (Nonnegative || Penalty.IsActive())
        {
            SweepColumns(factor, mttkrp, gamma, first, last);
        }
        else
        {
            SolveFree(factor, mttkrp, gamma, first, last);
        }

        for (var r = first; r < last; r++)
        {
            if (!factor.Row(r).ContainsAnyExcept(0.0))
            {
                factor.Row(r).Fill(Dormant);
            }
        }
    }

    /// <summary>M[:, first:last] - U[:, others] Γ[others, first:last]: what is left for those columns to explain.</summary>
    public static Matrix Remainder(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var remainder = mttkrp.SliceRows(first, last - first);
        var weights = gamma.SliceRows(first, last - first);
        Vectors.Scale<double>(weights.Values, -1, weights.Values);
        Product.Multiply(weights.View.SliceColumns(0, first), factor.View.SliceRows(0, first), remainder.View, accumulate: true);
        Product.Multiply(weights.View.SliceColumns(last, factor.Rows - last), factor.View.SliceRows(last, factor.Rows - last), remainder.View, accumulate: true);
        return remainder;
    }

    /// <summary>Without penalties the factor's rows are independent, so each piece of them goes through all its repeats while it is cached.</summary>
    private void SweepColumns(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var weights = new Matrix(factor.Rows, factor.Rows);
        for (var r = first; r < last; r++)
        {
            Vectors.Scale(gamma.Row(r), -1 / gamma[r, r], weights.Row(r));
            weights[r, r] = 0;
        }

        var (update, repeats) = (this, last - first > 1 ? Repeats : 1);
        var piece = Penalty.IsActive() ? factor.Columns : Math.Max(1, CachedEntries / factor.Rows / 32) * 32;
        Parallelism.ForRanges((factor.Columns + piece - 1) / piece, 2, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (firstPiece, lastPiece) =>
        {
            for (var start = firstPiece * piece; start < Math.Min(lastPiece * piece, factor.Columns); start += piece)
            {
                var part = factor.View.SliceColumns(start, Math.Min(piece, factor.Columns - start));
                for (var step = 0; step < repeats * (last - first); step++)
                {
                    var r = first + step % (last - first);
                    if (gamma[r, r] > 0)
                    {
                        // The column can be its own sum's result, as its weight in that sum is zero.
                        Vectors.Scale(mttkrp.Row(r).Slice(start, part.Columns), 1 / gamma[r, r], part.Row(r));
                        Product.Multiply(weights.View.SliceRows(r, 1), part, part.SliceRows(r, 1), accumulate: true);
                        update.Constrain(part.Row(r));
                    }
                }
            }
        });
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
            Vectors.ClipBelow(target, threshold);
        }
        else
        {
            foreach (ref var value in target)
            {
                value = Vectors.Soft(value, threshold);
            }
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
            Vectors.AddScaled(factor.Row(first + r), pull, solution.Row(r));
            for (var s = 0; s < r; s++)
            {
                lower[r, s] = (gamma[first + r, first + s] - Vectors.Dot<double>(lower.Row(r)[..s], lower.Row(s)[..s])) / lower[s, s];
                Vectors.AddScaled(solution.Row(s), -lower[r, s], solution.Row(r));
            }

            lower[r, r] = Math.Sqrt(Math.Max(pull, diagonal + pull - Vectors.Dot<double>(lower.Row(r)[..r], lower.Row(r)[..r])));
            Vectors.Scale(solution.Row(r), 1 / lower[r, r], solution.Row(r));
        }

        for (var r = count - 1; r >= 0; r--)
        {
            for (var s = r + 1; s < count; s++)
            {
                Vectors.AddScaled(solution.Row(s), -lower[s, r], solution.Row(r));
            }

            Vectors.Scale(solution.Row(r), 1 / lower[r, r], solution.Row(r));
            solution.Row(r).CopyTo(factor.Row(first + r));
        }
    }
}
