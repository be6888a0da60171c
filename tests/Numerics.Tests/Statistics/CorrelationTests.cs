using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Statistics;

public sealed class CorrelationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void PearsonAgreesWithMathNetInAnyUnit(double unit)
    {
        var random = new SeededRandom(1);
        var left = Matrix.Create(37, 3, (_, _) => random.NextDouble());
        var right = Matrix.Create(37, 2, (_, _) => 5 + random.NextNormal());
        var r = Correlation.OfColumns(Matrix.Create(37, 3, (row, column) => unit * left[row, column]), right);
        for (var pair = 0; pair < 6; pair++)
        {
            Assert.Equal(
                MathNet.Numerics.Statistics.Correlation.Pearson(left.Column(pair / 2), right.Column(pair % 2)),
                r[pair / 2, pair % 2],
                1e-12
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void PearsonOfTwoSeriesHoldsInAnyUnit(double unit) =>
        Assert.Equal(0.5, Correlation.Pearson([unit, 2 * unit, 3 * unit], [1, 3, 2]), 1e-14);

    [Fact]
    public void AConstantCorrelatesWithNothing()
    {
        Assert.Equal(0, Correlation.Pearson([0.1, 0.1, 0.1], [1, 2, 4]));
        Assert.Equal(0, Correlation.Pearson([0, 0, 0], [1, 2, 4]));
    }

    [Fact]
    public void CongruenceIgnoresOrderScaleAndSign()
    {
        Matrix[] truth =
        [
            Matrix.FromColumns([
                [1, 0, 0],
                [0, 1, 0],
                [0, 0, 1],
            ]),
            Matrix.FromColumns([
                [1, 0],
                [1, 1],
                [0, 1],
            ]),
        ];
        Matrix[] estimate =
        [
            Matrix.FromColumns([
                [0, -7, 0],
                [3, 4, 0],
            ]),
            Matrix.FromColumns([
                [2, 2],
                [1, 1],
            ]),
        ];
        var recovery = Congruence.Recovery(truth, estimate);
        Assert.Equal(0.6 * Math.Sqrt(0.5), recovery[0], 1e-12);
        Assert.Equal(1, recovery[1], 1e-12);
        Assert.Equal(0, recovery[2]);
    }
}
