using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Networks;

/// <summary>The summary, factors and arrays of a study of networks.</summary>
internal static class NetworksFiles
{
    public static void Write(
        NetworksResult result,
        OrderedDictionary<string, double> scores,
        IStore store,
        ResultWriter results
    )
    {
        var fits = result.Sessions;
        results.Axis("channel", [.. fits[0].Tensor.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", fits[0].Tensor.Frequencies);
        foreach (var fit in fits)
        {
            fit.Tensor.Write(results, store);
            foreach (var (axis, factor) in fit.Tensor.Axes.Zip(fit.Model.ScaledFactors()))
            {
                results.Factor(fit.Tensor.Name, axis, factor);
            }

            if (fit.Tensor.Times is { } times)
            {
                results.Array($"times-{results.SafeName(fit.Tensor.Name)}", [times.Length], times);
            }
        }

        results.Summarize(
            new
            {
                Fit = scores["fit"],
                Sessions = fits.Select(
                    (fit, session) =>
                        new
                        {
                            fit.Tensor.Name,
                            fit.Tensor.Shape,
                            fit.Rank,
                            fit.Run.Fit,
                            fit.Run.Iterations,
                            fit.Run.Stop,
                            Path = result.Paths[session],
                            Components = result
                                .Components[session]
                                .Select(component => new
                                {
                                    component.Network,
                                    component.PeakFrequency,
                                    component.Channels,
                                    component.Flags,
                                }),
                        }
                ),
                Matches = result.Matches.Select(match => new
                {
                    Sessions = new[] { fits[match.First.Session].Tensor.Name, fits[match.Second.Session].Tensor.Name },
                    Components = new[] { match.First.Component, match.Second.Component },
                    match.Congruence,
                }),
            }
        );
        if (scores.TryGetValue("acp", out var acp))
        {
            results.Summarize(new { Acp = acp });
        }
    }
}
