namespace Polyad.Numerics.Cp;

/// <summary>
/// Minimises ½ cᵀ(I + μ DᵀD)c - aᵀc + t|c|₁, with D the first difference, and optionally c ≥ 0 (Li et al. 2019).
/// It guesses each entry's sign and solves the tridiagonal system on the nonzero ones. The negative entries settle
/// before the positive ones are revised: for an M-matrix that nested policy iteration cannot cycle, and ends at the
/// exact solution.
/// </summary>
internal static class SmoothColumn
{
    private const int LongestOnStack = 512;

    /// <summary>
    /// Replaces a by c. With <paramref name="zeroBeyondEnds"/>, DᵀD is tridiag(-1, 2, -1) to its corners.
    /// </summary>
    public static void Solve(
        Span<double> values,
        double smoothness,
        double threshold,
        bool nonnegative,
        bool zeroBeyondEnds = false
    )
    {
        var length = values.Length;
        var end = zeroBeyondEnds ? 1 : 0;
        var isShort = length <= LongestOnStack;
        var target = isShort ? stackalloc double[length] : new double[length];
        var signs = isShort ? stackalloc int[length] : new int[length];
        var ratios = isShort ? stackalloc double[length] : new double[length];
        values.CopyTo(target);
        signs.Clear();
        var linear = threshold == 0 && !nonnegative;
        for (var i = 0; i < length; i++)
        {
            if (linear || target[i] > threshold)
            {
                signs[i] = 1;
            }
            else if (!nonnegative && target[i] < -threshold)
            {
                signs[i] = -1;
            }
        }

        // The bound only guards against rounding at an exact tie.
        for (var round = 0; round < 20L * length; round++)
        {
            for (var i = 0; i < length; i++)
            {
                // Thomas's elimination, in which an entry that is held at zero cuts the system in two.
                var fromBefore = i > 0 ? 1 - ratios[i - 1] : end;
                var fromAfter = i + 1 < length ? 1 : end;
                var pivot = 1 + smoothness * (fromBefore + fromAfter);
                var carried = i > 0 ? smoothness * values[i - 1] : 0;
                ratios[i] = signs[i] == 0 ? 0 : smoothness / pivot;
                values[i] = signs[i] == 0 ? 0 : (target[i] - signs[i] * threshold + carried) / pivot;
            }

            for (var i = length - 2; i >= 0; i--)
            {
                values[i] += ratios[i] * values[i + 1];
            }

            var revised =
                !linear && ((!nonnegative && Revise(values, target, signs, -1)) || Revise(values, target, signs, 1));
            if (!revised)
            {
                return;
            }
        }

        // Gives this sign to the entries that their neighbours pull past the threshold, and takes it from the others.
        bool Revise(ReadOnlySpan<double> column, ReadOnlySpan<double> target, Span<int> signs, int sign)
        {
            var changed = false;
            for (var i = 0; i < length; i++)
            {
                var before = i > 0 ? column[i - 1] : 0;
                var after = i + 1 < length ? column[i + 1] : 0;
                var pull = target[i] + smoothness * (before + after);
                var has = signs[i] == sign;
                var deserves = sign * pull > threshold;
                if (has != deserves && (sign > 0 || signs[i] <= 0))
                {
                    signs[i] = deserves ? sign : 0;
                    changed = true;
                }
            }

            return changed;
        }
    }
}
