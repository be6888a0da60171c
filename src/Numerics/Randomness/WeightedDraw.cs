namespace Polyad.Numerics.Statistics;

internal static class WeightedDraw
{
    /// <summary>An index with a chance proportional to its weight; -1 when no weight is positive.</summary>
    public static int Index(ReadOnlySpan<double> weights, SeededRandom random)
    {
        var total = 0.0;
        foreach (var weight in weights)
        {
            total += weight;
        }

        var left = random.NextDouble() * total;
        var chosen = -1;
        for (var index = 0; index < weights.Length && left >= 0; index++)
        {
            chosen = weights[index] > 0 ? index : chosen;
            left -= weights[index];
        }

        return chosen;
    }
}
