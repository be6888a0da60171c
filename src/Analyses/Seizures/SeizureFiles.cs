using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Seizures;

namespace Polyad.Analyses.Seizures;

/// <summary>The summary, factors and tables of a seizure study.</summary>
internal static class SeizureFiles
{
    /// <param name="stack">Edge x seizure x time.</param>
    public static void Write(SeizureResult result, DenseTensor stack, ResultWriter results)
    {
        var networks = result.Networks;
        var reduction = result.Reduction;
        var problem = result.Fit.Problem;
        var model = result.Study.Model;
        networks.Write(results);
        results.Axis("seizure", networks.Names);
        results.Summarize(
            new
            {
                model.Method,
                Rank = model.HasRank() ? problem.Rank : (int?)null,
                Sparsity = model.IsSparse() ? new[] { problem.EdgeSparsity, problem.TimeSparsity } : null,
                result.Fit.Kept.Fit,
                result.Fit.Kept.Objective,
                reduction.Iterations,
                reduction.Stop,
                Clusters = result.Stages.Select(
                    (stage, number) =>
                        new
                        {
                            Size = stage.Edges.Length,
                            Background = number == 0,
                            Onset = number == 0 ? double.NaN : networks.Times[stage.Active.First],
                            End = number == 0 ? double.NaN : networks.Times[stage.Active.Last],
                        }
                ),
            }
        );
        if (result.Agreement.Length > 0)
        {
            results.Summarize(new { Ari = result.Agreement.Max() });
        }

        foreach (
            var (axis, factor) in new[]
            {
                ("edge", reduction.Edge),
                ("time", reduction.Time),
                ("seizure", reduction.Seizure),
            }
        )
        {
            if (factor is not null)
            {
                results.Factor(null, axis, factor);
            }
        }

        var pairs = Edges.Pairs(networks.Channels.Length);
        results.Table(
            "edges",
            ["edge", "channel_a", "channel_b", "cluster"],
            result
                .Stages.SelectMany((stage, number) => stage.Edges.Select(edge => (Edge: edge, Cluster: number)))
                .OrderBy(row => row.Edge)
                .Select(
                    object?[] (row) =>
                        [
                            row.Edge,
                            networks.Channels[pairs[row.Edge].A].Name,
                            networks.Channels[pairs[row.Edge].B].Name,
                            row.Cluster,
                        ]
                )
        );
        foreach (var (seizure, name) in networks.Names.Index())
        {
            results.Tensor(name, stream => NpyWriter.Write(stream, StackedSeizures.Slice(stack, seizure)));
        }
    }
}
