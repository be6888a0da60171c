using Polyad.Numerics.Networks;
using Polyad.Numerics.Ranks;

namespace Polyad.Numerics.Tests.Networks;

public class SessionMatchingTests
{
    [Fact]
    public void ComponentsAreMatchedOneToOneAndJoinedAcrossSessions()
    {
        double[] a = [1, 0, 0], b = [0, 1, 0], c = [0, 0, 1], nearA = [1, 0.3, 0];
        Matrix[][] sessions = [Session(a, b), Session(b, nearA, a), Session(c, a)];
        var networks = SessionMatching.Networks([2, 3, 2], SessionMatching.Pairs(sessions));
        Assert.Equal(["0:0 1:2 2:1", "0:1 1:0", "2:0", "1:1"],
            networks.Select(network => string.Join(' ', network.Select(one => $"{one.Session}:{one.Component}"))));

        static Matrix[] Session(params double[][] columns) => [Matrix.FromColumns(columns), Matrix.FromColumns(columns)];
    }

    [Fact]
    public void ArtefactsAreToldFromNetworks()
    {
        Assert.True(Concentration.IsBurst([.. Enumerable.Range(0, 200).Select(time => time is 50 or 51 ? 200.0 : 1)]));
        Assert.False(Concentration.IsBurst([.. Enumerable.Range(0, 200).Select(time => time < 20 ? 1.0 : 0)]));
        Assert.Equal((true, false), (Concentration.IsOneChannel([0.98, 0.2, 0, 0]), Concentration.IsOneChannel([0.8, 0.6, 0, 0])));
        Assert.Equal((true, false), (Concentration.HasNoPeak([1, 2, 3, 2, 4]), Concentration.HasNoPeak([1, 2, 3, 2, 1])));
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
            HeldOutBoxes.Hide(DenseTensor.FromValues(ones.AsSpan(0, count * 48), [count, 3, 16]), first, 32, fold, 1).ToArray();
    }
}
