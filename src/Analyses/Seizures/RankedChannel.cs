using Polyad.Numerics.Connectivity;

namespace Polyad.Analyses.Seizures;

/// <summary>A channel's part in the stages.</summary>
/// <param name="Channel">Its index.</param>
/// <param name="Cluster">The number of the first stage that it takes part in; null if there is none.</param>
/// <param name="Strength">The sum of its edges' changes of phase locking, of either sign, in that stage.</param>
/// <param name="TotalStrength">The same over all its stages.</param>
internal sealed record RankedChannel(int Channel, int? Cluster, double Strength, double TotalStrength)
{
    /// <summary>
    /// All channels, by the onset of their first stage and then by their strength in it. A cluster that failed its
    /// test counts only for channels that are in no other, and these follow the rest.
    /// </summary>
    /// <param name="stages">The background, then the others in order of onset.</param>
    public static RankedChannel[] Of(SeizureStage[] stages, int channels)
    {
        var changing = stages.Index().Skip(1).Where(cluster => !cluster.Item.IsSteady);
        var clusters = changing
            .Select(cluster =>
                (Number: cluster.Index, cluster.Item.IsTimed, Strengths: Strengths(cluster.Item, channels))
            )
            .OrderByDescending(cluster => cluster.IsTimed)
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, channels)
                .Select(PartOf)
                .OrderBy(part => Precedence(part.Cluster))
                .ThenByDescending(part => part.Strength),
        ];

        RankedChannel PartOf(int channel)
        {
            var joined = clusters.Where(cluster => cluster.Strengths[channel] > 0).ToArray();
            if (joined is not [var first, ..])
            {
                return new(channel, null, 0, 0);
            }

            var total = joined
                .Where(cluster => cluster.IsTimed == first.IsTimed)
                .Sum(cluster => cluster.Strengths[channel]);
            return new(channel, first.Number, first.Strengths[channel], total);
        }

        (bool IsUntimed, int Onset) Precedence(int? cluster) =>
            cluster is { } number ? (!stages[number].IsTimed, stages[number].Active.First) : (true, int.MaxValue);
    }

    private static double[] Strengths(SeizureStage stage, int channels)
    {
        var pairs = Edges.Pairs(channels);
        var strengths = new double[channels];
        foreach (var (edge, change) in stage.Edges.Zip(stage.Timing.EdgeChanges))
        {
            strengths[pairs[edge].A] += Math.Abs(change);
            strengths[pairs[edge].B] += Math.Abs(change);
        }

        return strengths;
    }
}
