using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.States;

/// <summary>The arrays, tables and tensors of a study of states.</summary>
internal static class StateFiles
{
    public static void Write(StateResult result, IStore store, ResultWriter results)
    {
        var networks = result.Networks;
        var channels = networks.Channels;
        networks.Write(results);
        results.Axis("subject", networks.Names);
        results.Factor(null, "channel", result.Likeness.Projected.Basis);
        results.Array("similarity", result.Similarity.ToMatrix());
        results.Array("cosine", (result.Similarity with { TimeWeight = 0 }).ToMatrix());
        double[] maps = [.. result.Maps.SelectMany(map => Edges.ToMatrix(map.Edges).Values)];
        results.Array("maps", [result.States, channels.Length, channels.Length], maps);
        results.Table("edges", ["state", "edge", "channel_a", "channel_b", "weight"], EdgeRows(result));
        results.Table("hubs", ["state", "channel", "degree"], HubRows(result));
        foreach (var (name, block) in networks.Names.Zip(networks.Blocks))
        {
            results.Tensor(name, stream => NpyWriter.Write(stream, Square(store.GetTensor(block), channels.Length)));
        }
    }

    private static IEnumerable<object?[]> EdgeRows(StateResult result)
    {
        var channels = result.Networks.Channels;
        var pairs = Edges.Pairs(channels.Length);
        foreach (var (state, map) in result.Maps.Index())
        {
            foreach (var edge in result.TopEdges(state))
            {
                yield return [state, edge, channels[pairs[edge].A].Name, channels[pairs[edge].B].Name, map.Edges[edge]];
            }
        }
    }

    private static IEnumerable<object?[]> HubRows(StateResult result)
    {
        for (var state = 0; state < result.States; state++)
        {
            foreach (var (channel, degree) in result.Degrees(state))
            {
                yield return [state, channel, degree];
            }
        }
    }

    /// <summary>From time x edge to channel x channel x time.</summary>
    private static DenseTensor Square(DenseTensor block, int channels)
    {
        var edges = new double[block.Shape[1]];
        var square = new Matrix(block.Shape[0], channels * channels);
        for (var time = 0; time < square.Rows; time++)
        {
            block.CopyTo(time * edges.Length, edges);
            Edges.Spread<double>(edges, channels, square.Row(time), channels);
        }

        return DenseTensor.FromValues(square.Transpose().Values, [channels, channels, square.Rows], block.Precision);
    }
}
