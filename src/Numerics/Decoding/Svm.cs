using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The soft-margin support vector machine, from its dual: maximise yᵀβ - ½βᵀKβ subject to Σβ = 0 and 0 ≤ yiβi ≤ cost.
/// Each step moves the pair that second-order selection picks (Fan, Chen and Lin 2005). A trial's margin is Σ βi K(i,
/// trial) + offset.
/// </summary>
internal static class Svm
{
    private const double Tolerance = 1e-6;
    private const int MostSteps = 1_000_000;

    /// <param name="signs">+1 or -1 for each trial.</param>
    /// <param name="balanced">Whether each side's cost is weighted so that both sides count alike.</param>
    public static (double[] Coefficients, double Offset) Fit(
        Matrix kernel,
        int[] signs,
        double cost,
        bool balanced = false
    )
    {
        // Shuffled blocks can leave a class out of the training trials.
        if (signs.All(sign => sign == signs[0]))
        {
            return (new double[signs.Length], signs[0]);
        }

        // Each β lies between 0 and its limit.
        double[] limits =
        [
            .. signs.Select(sign => sign * cost * (balanced ? 0.5 * signs.Length / signs.AsSpan().Count(sign) : 1)),
        ];
        double[] uppers = [.. limits.Select(limit => Math.Max(0, limit))];
        double[] lowers = [.. limits.Select(limit => Math.Min(0, limit))];
        double[] diagonal = [.. signs.Select((_, i) => kernel[i, i])];
        var beta = new double[signs.Length];
        var slopes = signs.Select(sign => (double)sign).ToArray();
        for (var step = 0; ; step++)
        {
            var up = -1;
            for (var i = 0; i < beta.Length; i++)
            {
                up = beta[i] < uppers[i] && (up < 0 || slopes[i] > slopes[up]) ? i : up;
            }

            var ofUp = kernel.Row(up);
            var down = -1;
            var bestGain = 0.0;
            var lowest = double.PositiveInfinity;
            for (var i = 0; i < beta.Length; i++)
            {
                if (beta[i] > lowers[i])
                {
                    var gap = slopes[up] - slopes[i];
                    lowest = Math.Min(lowest, slopes[i]);
                    var gain = gap > 0 ? gap * gap / Curvature(up, i, ofUp[i]) : 0;
                    if (gain > bestGain)
                    {
                        down = i;
                        bestGain = gain;
                    }
                }
            }

            if (slopes[up] - lowest < Tolerance || step == MostSteps)
            {
                return (beta, (slopes[up] + lowest) / 2);
            }

            var above = uppers[up] - beta[up];
            var below = beta[down] - lowers[down];
            var move = Math.Min((slopes[up] - slopes[down]) / Curvature(up, down, ofUp[down]), Math.Min(above, below));
            beta[up] = move == above ? uppers[up] : beta[up] + move;
            beta[down] = move == below ? lowers[down] : beta[down] - move;
            var ofDown = kernel.Row(down);
            for (var i = 0; i < beta.Length; i++)
            {
                slopes[i] -= move * (ofUp[i] - ofDown[i]);
            }

            Parallelism.ThrowIfCancelled();
        }

        double Curvature(int i, int j, double product) => Math.Max(1e-12, diagonal[i] + diagonal[j] - 2 * product);
    }
}
