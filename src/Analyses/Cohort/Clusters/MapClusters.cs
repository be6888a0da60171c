using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Statistics;
using Correlation = Polyad.Numerics.Statistics.Correlation;

namespace Polyad.Analyses.Cohort.Clusters;

/// <param name="Map">The mean of its components' maps.</param>
/// <param name="WithinMean">Of the correlations between its maps; NaN for a single map.</param>
/// <param name="Subjects">Those in whom one of its components follows the stimulus significantly.</param>
/// <param name="OfInterest">Whether they are more than half of all subjects.</param>
internal sealed record MapCluster(
    int[] Components,
    double[] Map,
    double WithinMean,
    double WithinSd,
    int[] Subjects,
    bool OfInterest
);

/// <summary>
/// The shared maps grouped by complete linkage on 1 - r, into as many clusters as there are principal components in 99%
/// of their variance (Wang et al. 2020, sections 3.6 and 3.7).
/// </summary>
/// <param name="Explained">The fraction of the variance in the first 1, 2, ... principal components.</param>
internal sealed record MapClusters(Merge[] Tree, double[] Explained, MapCluster[] Clusters)
{
    public const double VarianceKept = 0.99;

    /// <summary>The correlations between the clusters' mean maps.</summary>
    public Matrix Likeness()
    {
        var means = Matrix.FromColumns([.. Clusters.Select(cluster => cluster.Map)]);
        return Correlation.OfColumns(means, means);
    }

    /// <param name="maps">Channel x component.</param>
    /// <param name="follows">Whether a subject's component follows the stimulus.</param>
    public static MapClusters Of(Matrix maps, int subjects, Func<int, int, bool> follows)
    {
        if (maps.Columns == 0)
        {
            return new MapClusters([], [], []);
        }

        var r = Correlation.OfColumns(maps, maps);
        var explained = PrincipalComponents.CumulativeVariance(maps);
        var tree = CompleteLinkage.Tree(Matrix.Create(r.Rows, r.Rows, (row, column) => 1 - r[row, column]));
        return new MapClusters(
            tree,
            explained,
            [.. CompleteLinkage.Cut(tree, 1 + explained.Count(part => part < VarianceKept)).Select(Describe)]
        );

        MapCluster Describe(int[] components)
        {
            double[] within =
            [
                .. components.SelectMany(
                    (first, place) => components.Skip(place + 1).Select(second => r[first, second])
                ),
            ];
            double[] map =
            [
                .. Enumerable
                    .Range(0, maps.Rows)
                    .Select(channel => components.Average(component => maps[channel, component])),
            ];
            int[] contributors =
            [
                .. Enumerable
                    .Range(0, subjects)
                    .Where(subject => components.Any(component => follows(subject, component))),
            ];
            return new MapCluster(
                components,
                map,
                within.Mean(),
                within.StandardDeviation(),
                contributors,
                2 * contributors.Length > subjects
            );
        }
    }
}
