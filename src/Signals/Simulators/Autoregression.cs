using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

internal static class Autoregression
{
    /// <summary>A stationary series of variance 1, each value the given fraction of the last plus noise.</summary>
    public static double[] Series(int length, double memory, SeededRandom random)
    {
        var series = new double[length];
        var last = random.NextNormal();
        foreach (ref var value in series.AsSpan())
        {
            value = last = memory * last + Math.Sqrt(1 - memory * memory) * random.NextNormal();
        }

        return series;
    }
}
