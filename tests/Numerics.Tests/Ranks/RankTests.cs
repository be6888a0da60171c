using Polyad.Numerics.Blocks;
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
                .For([32, 3, 16], [0, 0, 0], seed: 1)
                .Hide(DenseTensor.FromValues(ones.AsSpan(0, count * 48), [count, 3, 16]), first, fold)
                .ToArray();
    }

    [Theory]
    [InlineData(0, 2, 3, true)]
    [InlineData(5, 4, 9, true)]
    [InlineData(5, 12, 20, false)]
    public void NoScoredEntryLiesWithinTheNoisesReachOfOneThatIsSeen(int first, int second, int third, bool clears)
    {
        int[] shape = [6, 14, 30];
        int[] reaches = [first, second, third];
        var boxes = HeldOutBoxes.For(shape, reaches, seed: 1);
        var (rows, columns) = boxes.Places();
        var entries = (
            from i in Enumerable.Range(0, 6)
            from j in Enumerable.Range(0, 14)
            from k in Enumerable.Range(0, 30)
            select (I: i, J: j, K: k, Place: rows[i].Join(columns[j * 30 + k]))
        ).ToArray();
        var scored = entries.Where(entry => entry.Place.IsScored).ToArray();
        var leaks = scored.Any(hidden =>
            entries.Any(seen =>
                seen.Place.Fold != hidden.Place.Fold
                && Math.Abs(seen.I - hidden.I) <= first
                && Math.Abs(seen.J - hidden.J) <= second
                && Math.Abs(seen.K - hidden.K) <= third
            )
        );
        Assert.Equal(HeldOutBoxes.Folds, scored.DistinctBy(entry => entry.Place.Fold).Count());
        Assert.Equal(clears, boxes.Clears(reaches));
        Assert.Equal(clears, !leaks);
    }

    [Fact]
    public async Task AMovingSumOfFourReachesThreeNeighboursAlongItsAxisAlone()
    {
        var random = new SeededRandom(1);
        int[] shape = [20, 50, 20];
        double[] white = [.. Enumerable.Range(0, 20_060).Select(_ => random.NextNormal())];
        double[] values =
        [
            .. Enumerable.Range(0, 20_000).Select(at => white[at] + white[at + 20] + white[at + 40] + white[at + 60]),
        ];
        var zeros = new WholeModel([.. shape.Select(length => new Matrix(length, 1))], Core: null);
        var reaches = await NoiseReach.OfAsync(new LocalBlocks([DenseTensor.FromValues(values, shape)]), zeros);
        Assert.Equal([0, 3, 0], reaches);
    }

    [Fact]
    public async Task HiddenScoresOfStretchesEqualAPlainLoop()
    {
        var random = new SeededRandom(1);
        int[] shape = [10, 9, 20];
        double[] values =
        [
            .. Enumerable.Range(0, 1800).Select(entry => entry % 7 == 0 ? double.NaN : random.NextNormal()),
        ];
        Matrix[] factors = [.. shape.Select(length => Matrix.Create(length, 1, (_, _) => random.NextNormal()))];
        var boxes = HeldOutBoxes.For(shape, [0, 0, 1], seed: 1);
        var blocks = new LocalBlocks([
            DenseTensor.FromValues(values.AsSpan(0, 720), [4, 9, 20], Precision.Double),
            DenseTensor.FromValues(values.AsSpan(720), [6, 9, 20], Precision.Double),
        ]);
        var score = await HiddenScore.OfAsync(blocks, boxes, fold: 2, new(factors, [3]), smaller: new(factors, null));

        var (rows, columns) = boxes.Places();
        var scored = values
            .Index()
            .Where(entry => !double.IsNaN(entry.Item))
            .Where(entry => rows[entry.Index / 180].Join(columns[entry.Index % 180]) is { Fold: 2, IsScored: true });
        Assert.Equal(Error(3) / Error(0), score.Unexplained(), 1e-9);
        Assert.Equal((Error(1) - Error(3)) / Error(0), score.Gain / score.Squares, 1e-9);

        double Error(double weight) => scored.Sum(entry => Math.Pow(entry.Item - weight * Model(entry.Index), 2));

        double Model(int entry) =>
            factors[0][entry / 180, 0] * factors[1][entry / 20 % 9, 0] * factors[2][entry % 20, 0];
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
