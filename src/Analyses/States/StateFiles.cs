using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.States;

/// <summary>The summary, arrays and tables of a study of states.</summary>
internal static class StateFiles
{
    public static void Write(StateResult result, IStore store, ResultWriter results)
    {
        var networks = result.Networks;
        var starts = result.Cut.Starts;
        var times = result.Networks.Times;
        networks.Write(results);
        results.Axis("subject", networks.Names);
        results.Summarize(
            new
            {
                Fit = result.Scores["fit"],
                States = starts.Select(
                    (first, state) =>
                        new
                        {
                            Start = times[first],
                            End = times[result.Extent(starts, state).End],
                            First = first,
                            Samples = result.Samples(state),
                            Hubs = result.Hubs(state).Select(hub => hub.Channel),
                        }
                ),
                Boundaries = result.Boundaries.Select(boundary => new
                {
                    Time = times[boundary.At],
                    Low = boundary.Range is var (low, _) ? times[low] : double.NaN,
                    High = boundary.Range is var (_, high) ? times[high] : double.NaN,
                    boundary.PValue,
                    Supported = boundary.IsSupported,
                }),
            }
        );
        if (result.Study.Simulate is not null)
        {
            results.Summarize(new { Ari = result.Scores["ari"], BoundaryError = result.Scores["boundary_error"] });
        }

        var channels = networks.Channels;
        var pairs = Edges.Pairs(networks.Channels.Length);
        results.Factor(null, "channel", result.Likeness.Projected.Basis);
        results.Array("similarity", result.Similarity.ToMatrix());
        results.Array("cosine", (result.Similarity with { TimeWeight = 0 }).ToMatrix());
        results.Array(
            "maps",
            [starts.Length, channels.Length, channels.Length],
            [.. result.Maps.SelectMany(map => Edges.ToMatrix(map.Edges).Values)]
        );
        results.Table(
            "edges",
            ["state", "edge", "channel_a", "channel_b", "weight"],
            result.Maps.SelectMany(
                (map, state) =>
                    result
                        .TopEdges(state)
                        .Select(
                            object?[] (edge) =>
                                [
                                    state,
                                    edge,
                                    channels[pairs[edge].A].Name,
                                    channels[pairs[edge].B].Name,
                                    map.Edges[edge],
                                ]
                        )
            )
        );
        results.Table(
            "hubs",
            ["state", "channel", "degree"],
            starts.SelectMany(
                (_, state) => result.Degrees(state).Select(object?[] (node) => [state, node.Channel, node.Degree])
            )
        );
        foreach (var (name, block) in networks.Names.Zip(networks.Blocks))
        {
            results.Tensor(name, stream => NpyWriter.Write(stream, Square(store.GetTensor(block), channels.Length)));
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
