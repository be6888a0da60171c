using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>
/// Updates columns of one factor from its normal equations U Γ = M alone. Factors are held transposed (rank x length),
/// so that a column is contiguous. Constrained columns follow HALS (Cichocki and Phan 2009; Wang et al. 2020):
/// u ← max(0, u + (M[:,r] - U Γ[:,r]) / Γ[r,r]). Free ones are solved together, which is ALS.
/// </summary>
internal readonly record struct FactorUpdate(bool Nonnegative, AxisPenalty Penalty, int Repeats)
{
    /// <summary>
    /// A column that vanishes is set to this, so that the other factors' updates can revive it. Factors are of order
    /// one.
    /// </summary>
    private const double Dormant = 1e-10;

    private const int EntriesWorthSharing = 1 << 13;

    /// <summary>
    /// About the rounding of a float32 MTTKRP, which a smaller one would amplify. It moves no fixed point.
    /// </summary>
    private const double Ridge = 1e-7;

    [ThreadStatic]
    private static AlignedBuffer<double>? weightBuffer;

    [ThreadStatic]
    private static AlignedBuffer<double>? columnBuffer;

    public static FactorUpdate For(CpProblem problem, int axis, int repeats) =>
        new(problem.Nonnegative, problem.Penalties.Length > 0 ? problem.Penalties[axis] : new AxisPenalty(), repeats);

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

    /// <summary>
    /// M[:, first:last] - U[:, others] Γ[others, first:last]: what is left for those columns to explain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Remainder(Matrix factor, Matrix mttkrp, Matrix gamma, int first, Strided<double> remainder)
    {
        var last = first + remainder.Rows;
        var weights = (weightBuffer ??= new()).Reserve(remainder.Rows, factor.Rows);
        for (var r = first; r < last; r++)
        {
            mttkrp.Row(r).CopyTo(remainder.Row(r - first));
            Vectors.Scale(gamma.Row(r), -1, weights.Row(r - first));
        }

        var later = factor.Rows - last;
        Product.Multiply(weights.SliceColumns(0, first), factor.View.SliceRows(0, first), remainder, accumulate: true);
        Product.Multiply(
            weights.SliceColumns(last, later),
            factor.View.SliceRows(last, later),
            remainder,
            accumulate: true
        );
    }

    /// <summary>
    /// Without penalties the factor's rows are independent, so each piece of them goes through all its repeats while it
    /// is cached.
    /// </summary>
    private void SweepColumns(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var update = this;
        var weights = (weightBuffer ??= new()).Reserve(factor.Rows, factor.Rows);
        for (var r = first; r < last; r++)
        {
            Vectors.Scale(gamma.Row(r), -1 / gamma[r, r], weights.Row(r));
            weights.Row(r)[r] = 0;
        }

        var piece = Penalty.IsActive() ? factor.Columns : RowCombination.Width;
        var pieces = (factor.Columns + piece - 1) / piece;
        Parallelism.ForRanges(pieces, EntriesWorthSharing / (piece * factor.Rows) + 1, (firstPiece, lastPiece) =>
        {
            for (var start = firstPiece * piece; start < Math.Min(lastPiece * piece, factor.Columns); start += piece)
            {
                update.SweepPiece(
                    factor,
                    mttkrp,
                    gamma,
                    weights,
                    first..last,
                    start..Math.Min(start + piece, factor.Columns)
                );
            }
        });
    }

    /// <summary>Works on an aligned copy of the piece, padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepPiece(
        Matrix factor,
        Matrix mttkrp,
        Matrix gamma,
        Strided<double> weights,
        Range columns,
        Range piece
    )
    {
        var (first, count) = columns.GetOffsetAndLength(factor.Rows);
        var length = factor.Row(0)[piece].Length;
        var width = (length + RowCombination.Width - 1) / RowCombination.Width * RowCombination.Width;
        var padded = (columnBuffer ??= new()).Reserve(factor.Rows + count, width);
        var stride = padded.RowStride;
        Span<double> copy = padded.Values.Span;
        Span<double> allWeights = weights.Values.Span;
        for (var r = 0; r < factor.Rows; r++)
        {
            factor.Row(r)[piece].CopyTo(copy[(r * stride)..]);
            copy.Slice(r * stride + length, width - length).Clear();
        }

        // Below the factor's rows come the columns' own terms, M[:,r] / Γ[r,r], which all repeats share.
        var ownTerms = copy[(factor.Rows * stride)..];
        for (var r = first; r < first + count; r++)
        {
            var term = ownTerms.Slice((r - first) * stride, width);
            Vectors.Scale(mttkrp.Row(r)[piece], 1 / gamma[r, r], term);
            term[length..].Clear();
        }

        var penalized = Penalty.IsActive();
        var floor = penalized ? double.NegativeInfinity : 0;
        for (var repeat = 0; repeat < (count > 1 ? Repeats : 1); repeat++)
        {
            for (var r = first; r < first + count; r++)
            {
                if (gamma[r, r] > 0)
                {
                    // The column can be its own sum's result, as its weight in that sum is zero.
                    var column = copy.Slice(r * stride, width);
                    RowCombination.Terms terms = new(
                        ownTerms[((r - first) * stride)..],
                        allWeights.Slice(r * weights.RowStride, factor.Rows),
                        copy,
                        stride
                    );
                    RowCombination.Combine(terms, floor, column, Product.NativeBits);
                    if (penalized)
                    {
                        Constrain(column[..length]);
                    }
                }
            }
        }

        for (var r = first; r < first + count; r++)
        {
            copy.Slice(r * stride, length).CopyTo(factor.Row(r)[piece]);
        }
    }

    private void Constrain(Span<double> target)
    {
        var threshold = Penalty.Sparsity == 0 ? 0 : Penalty.Sparsity * ZeroingThreshold(target);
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

    private double ZeroingThreshold(ReadOnlySpan<double> column) =>
        Nonnegative ? Math.Max(0, TensorPrimitives.Max(column)) : Math.Abs(TensorPrimitives.MaxMagnitude(column));

    /// <summary>
    /// Cholesky, with a slight pull towards the present columns that keeps a singular Γ solvable and the error from
    /// rising.
    /// </summary>
    private static void SolveFree(Matrix factor, Matrix mttkrp, Matrix gamma, int first, int last)
    {
        var count = last - first;
        var solution = (columnBuffer ??= new()).Reserve(count, factor.Columns);
        var lower = new Matrix(count, count);
        Remainder(factor, mttkrp, gamma, first, solution);

        // Each row of the factor L is used for the forward substitution as soon as it is known.
        for (var r = 0; r < count; r++)
        {
            var diagonal = gamma[first + r, first + r];
            var pull = diagonal > 0 ? Ridge * count * diagonal : 1;
            Vectors.AddScaled(factor.Row(first + r), pull, solution.Row(r));
            for (var s = 0; s < r; s++)
            {
                var known = Vectors.Dot<double>(lower.Row(r)[..s], lower.Row(s)[..s]);
                lower[r, s] = (gamma[first + r, first + s] - known) / lower[s, s];
                Vectors.AddScaled(solution.Row(s), -lower[r, s], solution.Row(r));
            }

            var squares = Vectors.Dot<double>(lower.Row(r)[..r], lower.Row(r)[..r]);
            lower[r, r] = Math.Sqrt(Math.Max(pull, diagonal + pull - squares));
            Vectors.Scale(solution.Row(r), 1 / lower[r, r], solution.Row(r));
        }

        // Back substitution with Lᵀ.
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
