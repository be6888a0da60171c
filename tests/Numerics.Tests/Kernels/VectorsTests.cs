using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Kernels;

public class VectorsTests
{
    [Fact]
    public void EachEqualsAPlainLoopAtEveryLength()
    {
        var random = new SeededRandom(1);
        for (var length = 1; length <= 40; length++)
        {
            double[] x = [.. new double[length].Select(_ => random.NextNormal())];
            double[] y = [.. x.Select(_ => random.NextNormal())];
            double[] product = [.. y];
            double[] sum = [.. y];
            double[] clipped = [.. y];
            Vectors.MultiplyBy(x, product);
            Vectors.AddScaled(x, 0.5, sum);
            Vectors.ClipBelow(clipped, 0.25);
            Assert.Equal(x.Zip(y, (a, b) => a * b), product);
            Assert.Equal(x.Zip(y, (a, b) => b + 0.5 * a), sum);
            Assert.Equal(y.Select(value => Math.Max(value - 0.25, 0)), clipped);
            Assert.Equal(product.Sum(), Vectors.Dot<double>(x, y), 1e-12);
            Assert.Equal((x.Min(), x.Max()), Vectors.Range(x));

            x[random.Next(length)] = double.NaN;
            Assert.Equal((double.NaN, double.NaN), Vectors.Range(x));
        }
    }
}
