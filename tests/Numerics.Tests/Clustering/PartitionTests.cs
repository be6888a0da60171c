using Polyad.Numerics.Clustering;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Clustering;

public class PartitionTests
{
    [Theory]
    [InlineData(2, 1.0)]
    [InlineData(30, 1e-26)]
    public void KMeansFindsTheBestOfAllPartitions(int dimensions, double unit)
    {
        var points = Noise(8, dimensions, unit);
        var best = Enumerable
            .Range(0, 6561)
            .Min(code => Cost(points, [.. Enumerable.Range(0, 8).Select(digit => code / (int)Math.Pow(3, digit) % 3)]));
        var labels = KMeans.Cluster(points, 3, 120, seed: 1);
        Assert.Equal(1, Cost(points, labels) / best, 1e-9);
        Assert.Equal(1 - best / Cost(points, new int[8]), KMeans.Explained(points, labels), 1e-9);
    }

    [Fact]
    public void KMeansGivesNoMoreClustersThanDistinctPoints() =>
        Assert.Equal([0, 1, 0, 0, 1], KMeans.Cluster(new Matrix(5, 1, [0.1, 0.7, 0.1, 0.1, 0.7]), 4, 10, seed: 1));

    // The first two are the examples of scikit-learn's adjusted_rand_score.
    [Theory]
    [InlineData(new[] { 0, 0, 1, 2 }, new[] { 0, 0, 1, 1 }, 4.0 / 7)]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 0, 1, 0, 1 }, -0.5)]
    [InlineData(new[] { 5, 5, 2, 2 }, new[] { 0, 0, 1, 1 }, 1)]
    [InlineData(new[] { 0, 0, 0, 0 }, new[] { 0, 1, 2, 3 }, 0)]
    [InlineData(new[] { 0, 0, 0 }, new[] { 1, 1, 1 }, 1)]
    public void TheAdjustedRandIndexHasItsKnownValues(int[] first, int[] second, double expected) =>
        Assert.Equal(expected, AdjustedRand.Index(first, second), 1e-12);

    [Theory]
    [InlineData(new int[0])]
    [InlineData(new[] { 6 })]
    [InlineData(new[] { 1, 13 })]
    public void SegmentationFindsTheBestOfAllCuts(int[] pinned)
    {
        var rows = Noise(14, 3, 1);
        var best = Enumerable
            .Range(1, 13)
            .SelectMany(a => Enumerable.Range(a + 1, 13 - a).Select(b => new[] { 0, a, b }))
            .Where(starts => pinned.All(starts.Contains))
            .MinBy(starts => Cost(rows, Segmentation.Labels(starts, 14)))!;
        var found = Segmentation.UpTo(rows, 3, pinned)[^1];
        Assert.Equal(best, found.Starts);
        Assert.Equal(Cost(rows, Segmentation.Labels(best, 14)), found.Cost, 1e-10);
        Assert.Equal(
            Cost(rows, Segmentation.Labels([0, best[1]], 14)) - found.Cost,
            Segmentation.SplitGain(Segmentation.RunningSums(rows), best[1], best[2], 14),
            1e-10
        );
    }

    private static Matrix Noise(int rows, int columns, double unit)
    {
        var random = new SeededRandom(columns);
        return Matrix.Create(rows, columns, (_, _) => unit * random.NextNormal());
    }

    private static double Cost(Matrix points, int[] labels) =>
        Enumerable
            .Range(0, points.Rows)
            .GroupBy(row => labels[row])
            .Sum(cluster =>
                Enumerable
                    .Range(0, points.Columns)
                    .Sum(column =>
                    {
                        var mean = cluster.Average(row => points[row, column]);
                        return cluster.Sum(row => Math.Pow(points[row, column] - mean, 2));
                    })
            );
}
