using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Ranks;

public sealed class RankTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void AModeGramEqualsAPlainLoop(int axis)
    {
        var tensor = Planted([30, 11, 27], 2, 0, Precision.Double);
        var values = tensor.Permute([axis, .. Enumerable.Range(0, 3).Where(other => other != axis)]).ToArray();
        var gram = ModeGram.Of(tensor, axis);
        var width = values.Length / tensor.Shape[axis];
        var expected = Matrix.Create(gram.Rows, gram.Rows, (i, j) =>
            Enumerable.Range(0, width).Sum(k => values[i * width + k] * values[j * width + k])
        );
        Assert.Equal(expected.Values, gram.Values.Select(value => value * tensor.Scale * tensor.Scale), (left, right) =>
            Math.Abs(left - right) < 1e-9
        );
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(35)]
    public void MdlIsExactAtThePapersSizeAndTwentyDecibels(int rank) =>
        Assert.Equal(rank, RdMdl.Estimate(Planted([510, 64, 46], rank, 20)).Rank);

    [Fact]
    public void MdlCollapsesInHeavyNoise() => Assert.True(RdMdl.Estimate(Planted([100, 30, 25], 20, 0)).Collapsed());

    [Fact]
    public void MdlCopesWithNoNoiseAFlatChannelAndALongAxis()
    {
        Assert.Equal(3, RdMdl.Estimate(Planted([40, 12, 10], 3, 400)).Rank);
        Assert.Equal(3, RdMdl.Estimate(Planted([60, 20, 15], 3, 30, flatChannel: 4)).Rank);
        Assert.Equal(3, RdMdl.Estimate(Planted([900, 9, 8], 3, 30)).Rank);
        Assert.Equal(0, RdMdl.Estimate(DenseTensor.FromValues(new double[24], [2, 3, 4])).Rank);
    }

    [Fact]
    public void EachEntryIsHiddenInOneFoldInBoxesThatIgnoreWhereStretchesAreCut()
    {
        var ones = Enumerable.Repeat(1.0, 32 * 3 * 16).ToArray();
        double[][] folds = [.. Enumerable.Range(0, HeldOutBoxes.Folds).Select(fold => Hide(0, 32, fold))];
        Assert.All(Enumerable.Range(0, ones.Length), entry => Assert.Single(folds, fold => double.IsNaN(fold[entry])));
        Assert.Equal(folds[1], Hide(0, 10, 1).Concat(Hide(10, 22, 1)));
        Assert.All(folds[0].Chunk(2), pair => Assert.Equal(pair[0], pair[1]));
        Assert.All(folds[0].Chunk(48), slice => Assert.Equal(12, slice.Count(double.IsNaN)));

        double[] Hide(int first, int count, int fold) =>
            HeldOutBoxes
                .Hide(DenseTensor.FromValues(ones.AsSpan(0, count * 48), [count, 3, 16]), first, 32, fold, 1)
                .ToArray();
    }

    private static DenseTensor Planted(
        int[] shape,
        int rank,
        double decibels,
        Precision precision = Precision.Single,
        int flatChannel = -1
    )
    {
        var random = new SeededRandom(rank);
        Matrix[] factors = [.. shape.Select(length => Matrix.Create(length, rank, (_, _) => random.NextDouble()))];
        var signal = factors[0]
            .TimesTranspose(
                Matrix.Create(shape[1] * shape[2], rank, (row, r) =>
                    factors[1][row / shape[2], r] * factors[2][row % shape[2], r]
                )
            )
            .Values;
        var noise = Math.Sqrt(signal.Average(value => value * value)) * Math.Pow(10, -decibels / 20);
        double[] values =
        [
            .. signal.Select(
                (value, index) => index / shape[2] % shape[1] == flatChannel ? 0 : value + noise * random.NextNormal()
            ),
        ];
        return DenseTensor.FromValues(values, shape, precision);
    }
}
