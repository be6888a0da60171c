using Polyad.Numerics.Rhythms;

namespace Polyad.Numerics.Tests.Rhythms;

public class BalancedFramesTests
{
    private const double Loud = 1e6;

    [Fact]
    public void ALoudPersonCountsLikeAnyOther() =>
        Assert.All(Norms([8, 8], _ => 1).Zip(Norms([8, 8], _ => Loud)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-12)
        );

    [Fact]
    public void ALoudRunCountsHalfAgainAsMuch()
    {
        var norms = Norms([8, 8], frame => frame < 8 ? 1 : Loud);
        Assert.Equal(1.5, norms[^1] / norms[0], 1e-12);
    }

    [Fact]
    public void ALoudFrameCountsHalfAgainAsMuch()
    {
        var norms = Norms([8, 8], frame => frame == 0 ? Loud : 1);
        Assert.Equal(Math.Sqrt((1.5 * 1.5 + 3) / 4), norms[0] / norms[1], 1e-12);
    }

    [Fact]
    public void ALongRunCountsLikeAShortOne()
    {
        var norms = Norms([4, 400], _ => 1);
        Assert.Equal(0.5, norms[0] * norms[0], 1e-12);
        Assert.Equal(0.5, norms.Skip(1).Sum(norm => norm * norm), 1e-12);
    }

    /// <summary>Of each stretch, for a tensor of one channel and one frequency.</summary>
    private static double[] Norms(int[] runLengths, Func<int, double> power)
    {
        int[] runs = [.. runLengths.SelectMany((length, run) => Enumerable.Repeat(run, length))];
        double[] values = [.. runs.Select((_, frame) => power(frame))];
        var tensor = DenseTensor.FromValues(values, [runs.Length, 1, 1], Precision.Double);
        return BalancedFrames.Of(tensor, FrameStretch.Cut(runs, wanted: 4, leastFrames: 4), null).Magnitudes.ToArray();
    }
}
