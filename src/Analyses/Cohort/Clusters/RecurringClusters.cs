using System.Numerics.Tensors;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Cohort.Clusters;

/// <summary>A cluster as one run found it.</summary>
/// <param name="Cluster">Its number in that run.</param>
/// <param name="Subjects">How many contribute to it.</param>
/// <param name="Between">Its map's mean correlation with the same cluster's in the other runs.</param>
internal sealed record Occurrence(
    int Run,
    int Cluster,
    int Components,
    int Subjects,
    double WithinMean,
    double WithinSd,
    double Between = double.NaN
);

/// <summary>A cluster followed across runs.</summary>
/// <param name="BetweenMean">Of the correlations between its maps in any two runs.</param>
/// <param name="Activity">The mean spectrogram, and the band counts of all runs together.</param>
internal sealed record RecurringCluster(
    Occurrence[] Occurrences,
    double[] Map,
    double BetweenMean,
    double BetweenSd,
    ClusterActivity Activity
)
{
    /// <summary>Over the runs in which the value is defined.</summary>
    public double Mean(Func<Occurrence, double> value) =>
        Occurrences.Select(value).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}

/// <summary>
/// Follows clusters across runs (Wang et al. 2020, Figs. 9-11). A run's clusters are matched one to one with the mean
/// maps of those seen so far; one that correlates highly with none starts a new entry. Only sums of maps are kept,
/// whatever the runs.
/// </summary>
internal sealed class RecurringClusters
{
    private readonly List<Entry> entries = [];

    /// <param name="clusters">The ones to follow, with their numbers in the run.</param>
    public void Add(int run, (int Index, MapCluster Item)[] clusters, Func<MapCluster, ClusterActivity> activity)
    {
        var r = Matrix.Create(clusters.Length, entries.Count, (row, column) =>
        {
            var value = Correlation.Pearson(clusters[row].Item.Map, entries[column].MapSum);
            return value >= CountShared.HighCorrelation ? value : 0;
        });
        foreach (var (row, match) in Assignment.Best(r).Index())
        {
            var (number, cluster) = clusters[row];
            var isKnown = match >= 0 && r[row, match] > 0;
            if (!isKnown)
            {
                entries.Add(new Entry(cluster.Map.Length));
            }

            var occurrence = new Occurrence(
                run,
                number,
                cluster.Components.Length,
                cluster.Subjects.Length,
                cluster.WithinMean,
                cluster.WithinSd
            );
            entries[isKnown ? match : ^1].Add(occurrence, cluster.Map, activity(cluster));
        }
    }

    /// <summary>The most frequent first.</summary>
    /// <param name="clustersOf">Reads a run's clusters again.</param>
    public RecurringCluster[] Finish(Func<int, MapCluster[]> clustersOf)
    {
        var sightings = entries.SelectMany(entry => entry.Occurrences.Index().Select(seen => (entry, seen)));
        foreach (var run in sightings.ToLookup(sighting => sighting.seen.Item.Run))
        {
            var clusters = clustersOf(run.Key);
            foreach (var (entry, (place, seen)) in run)
            {
                entry.Occurrences[place] = seen with
                {
                    Between = entry.Between.MeanWithOthers(clusters[seen.Cluster].Map),
                };
            }
        }

        return [.. entries.OrderByDescending(entry => entry.Occurrences.Count).Select(entry => entry.Finish())];
    }

    private sealed class Entry(int channels)
    {
        private ClusterActivity? activity;

        public List<Occurrence> Occurrences { get; } = [];

        public double[] MapSum { get; } = new double[channels];

        public PairwiseCorrelations Between { get; } = new(channels);

        public void Add(Occurrence occurrence, double[] map, ClusterActivity added)
        {
            Occurrences.Add(occurrence);
            TensorPrimitives.Add<double>(MapSum, map, MapSum);
            Between.Add(map);
            activity = activity?.Plus(added) ?? added;
        }

        public RecurringCluster Finish()
        {
            var count = Occurrences.Count;
            var (mean, deviation) = Between.OverAllPairs();
            TensorPrimitives.Divide(activity!.Spectrogram.Values, count, activity.Spectrogram.Values);
            return new RecurringCluster(
                [.. Occurrences.OrderBy(seen => seen.Run)],
                [.. MapSum.Select(sum => sum / count)],
                mean,
                deviation,
                activity
            );
        }
    }
}
