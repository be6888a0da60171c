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
        var beta = new double[signs.Length];
        var slopes = signs.Select(sign => (double)sign).ToArray();
        for (var step = 0; ; step++)
        {
            var up = Enumerable.Range(0, beta.Length).Where(i => RoomAbove(i) > 0).MaxBy(i => slopes[i]);
            var down = -1;
            var bestGain = 0.0;
            var lowest = double.PositiveInfinity;
            for (var i = 0; i < beta.Length; i++)
            {
                if (RoomBelow(i) > 0)
                {
                    var gap = slopes[up] - slopes[i];
                    lowest = Math.Min(lowest, slopes[i]);
                    var gain = gap > 0 ? gap * gap / Curvature(up, i) : 0;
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

            var above = RoomAbove(up);
            var below = RoomBelow(down);
            var move = Math.Min((slopes[up] - slopes[down]) / Curvature(up, down), Math.Min(above, below));
            beta[up] = move == above ? Math.Max(0, limits[up]) : beta[up] + move;
            beta[down] = move == below ? Math.Min(0, limits[down]) : beta[down] - move;
            for (var i = 0; i < beta.Length; i++)
            {
                slopes[i] -= move * (kernel[up, i] - kernel[down, i]);
            }

            Parallelism.ThrowIfCancelled();
        }

        double RoomAbove(int i) => Math.Max(0, limits[i]) - beta[i];

        double RoomBelow(int i) => beta[i] - Math.Min(0, limits[i]);

        double Curvature(int i, int j) => Math.Max(1e-12, kernel[i, i] + kernel[j, j] - 2 * kernel[i, j]);
    }
}
