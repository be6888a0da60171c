using System.Text.Json;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Clustering;

public sealed class CompleteLinkageTests
{
    [Fact]
    public void TheTreeAndItsCutEqualSciPys()
    {
        var random = new SeededRandom(1);
        double[][] points =
        [
            .. Enumerable.Range(0, 26).Select(_ => Enumerable.Range(0, 6).Select(_ => random.NextDouble()).ToArray()),
        ];
        var expected = JsonSerializer.Deserialize<double[][]>(
            Prerequisite.Python(
                """
                import json, sys
                from scipy.cluster.hierarchy import linkage, cut_tree
                tree = linkage(json.loads(sys.argv[1]), 'complete', 'correlation')
                print(json.dumps([tree[:, 2].tolist(), cut_tree(tree, 4).ravel().tolist()]))
                """,
                JsonSerializer.Serialize(points)
            )
        )!;

        var tree = CompleteLinkage.Tree(Matrix.Create(26, 26, (i, j) => 1 - Correlation.Pearson(points[i], points[j])));
        Assert.Equal(expected[0], tree.Select(merge => merge.Distance), (left, right) =>
            Math.Abs(left - right) < 1e-12
        );
        Assert.Equal(
            Enumerable.Range(0, 26).GroupBy(item => expected[1][item]).Select(cluster => cluster.ToArray()),
            CompleteLinkage.Cut(tree, 4)
        );
    }

    [Fact]
    public void OneItemIsOneCluster() =>
        Assert.Equal(
            [
                [0],
            ],
            CompleteLinkage.Cut(CompleteLinkage.Tree(new Matrix(1, 1)), 1)
        );
}
