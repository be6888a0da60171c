using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Seizures;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Seizures;

/// <summary>The factors, tables and tensors of a seizure study.</summary>
internal static class SeizureFiles
{
    public static void Write(SeizureResult result, IStore store, ResultWriter results)
    {
        var networks = result.Networks;
        networks.Write(results);
        results.Axis("seizure", networks.Names);
        WriteFactors(result.Reduction, results);
        results.Table("edges", ["edge", "channel_a", "channel_b", "cluster"], EdgeRows(result));
        results.Table(
            "channels",
            ["channel", "rank", "cluster", "onset", "strength", "total_strength", "supported"],
            ChannelRows(result)
        );
        foreach (var (seizure, name) in networks.Names.Index())
        {
            results.Tensor(name, stream =>
                NpyWriter.Write(stream, StackedSeizures.Slice(store.GetTensor(result.Stack), seizure))
            );
        }
    }

    private static void WriteFactors(Reduction reduction, ResultWriter results)
    {
        results.Factor(null, "edge", reduction.Edge);
        if (reduction.Time is { } time)
        {
            results.Factor(null, "time", time);
        }

        if (reduction.Seizure is { } weights)
        {
            results.Factor(null, "seizure", weights);
        }
    }

    private static IEnumerable<object?[]> EdgeRows(SeizureResult result)
    {
        var channels = result.Networks.Channels;
        var pairs = Edges.Pairs(channels.Length);
        var members = result.Stages.SelectMany(
            (stage, number) => stage.Edges.Select(edge => (Edge: edge, Cluster: number))
        );
        foreach (var (edge, cluster) in members.OrderBy(member => member.Edge))
        {
            yield return [edge, channels[pairs[edge].A].Name, channels[pairs[edge].B].Name, cluster];
        }
    }

    private static IEnumerable<object?[]> ChannelRows(SeizureResult result)
    {
        var networks = result.Networks;
        foreach (var (place, part) in result.Ranking.Index())
        {
            var stage = part.Cluster is { } number ? result.Stages[number] : null;
            double? onset = stage is null ? null : networks.Times[stage.Active.First];
            var name = networks.Channels[part.Channel].Name;
            yield return [name, place + 1, part.Cluster, onset, part.Strength, part.TotalStrength, stage?.Supported];
        }
    }
}
