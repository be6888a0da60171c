namespace Polyad.Numerics.Cp;

/// <summary>
/// Minimises ½ cᵀ(I + μ DᵀD)c - aᵀc + t|c|₁, with D the first difference, and optionally c ≥ 0 (Li et al. 2019).
/// The primal-dual active-set method guesses each entry's sign and solves the tridiagonal system on the nonzero ones.
/// The matrix is an M-matrix, for which that ends at the exact solution, usually within a few rounds.
/// </summary>
internal static class SmoothColumn
{
    /// <summary>Replaces a by c. With <paramref name="zeroBeyondEnds"/>, DᵀD is tridiag(-1, 2, -1) to its corners.</summary>
    public static void Solve(Span<double> values, double smoothness, double threshold, bool nonnegative, bool zeroBeyondEnds = false)
    {
        var (length, end) = (values.Length, zeroBeyondEnds ? 1 : 0);
        var (target, signs, ratios) = (values.ToArray(), new int[length], new double[length]);
        values.Clear();
        for (var round = 0; round <= 2 * length; round++)
        {
            var changed = false;
            for (var i = 0; i < length; i++)
            {
                var pull = target[i] + smoothness * ((i > 0 ? values[i - 1] : 0) + (i + 1 < length ? values[i + 1] : 0));
                var sign = pull > threshold ? 1 : pull < -threshold && !nonnegative ? -1 : 0;

                // An entry passes through zero on its way to the other sign, which keeps the guesses from cycling.
                sign = sign * signs[i] < 0 && threshold > 0 ? 0 : sign;
                changed |= sign != signs[i];
                signs[i] = sign;
            }

            if (!changed)
            {
                return;
            }

            for (var i = 0; i < length; i++)
            {
                var pivot = 1 + smoothness * ((i > 0 ? 1 - ratios[i - 1] : end) + (i + 1 < length ? 1 : end));
                ratios[i] = signs[i] == 0 ? 0 : smoothness / pivot;
                values[i] = signs[i] == 0 ? 0 : (target[i] - signs[i] * threshold + (i > 0 ? smoothness * values[i - 1] : 0)) / pivot;
            }

            for (var i = length - 2; i >= 0; i--)
            {
                values[i] += ratios[i] * values[i + 1];
            }
        }
    }
}
