using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Ranks;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decompose;

/// <summary>The summary and factors of a study's decompositions.</summary>
internal static class DecomposeFiles
{
    public static void Write(Decomposition[] fits, IStore store, ResultWriter results)
    {
        foreach (var fit in fits)
        {
            fit.Tensor.Write(results, store);
            foreach (var (axis, factor) in TensorAxes.Names(fit.Tensor).Zip(fit.Sum?.ScaledFactors() ?? fit.Factors))
            {
                results.Factor(fit.Tensor.Name, axis, factor);
            }

            if (fit.Core is not null)
            {
                results.Factor(fit.Tensor.Name, "core", fit.Ranks, fit.Core);
            }
        }

        var first = fits[0].Tensor;
        string[] channels = [.. first.Channels.Select(channel => channel.Name)];
        if (
            channels.Length > 0
            && fits.All(fit => fit.Tensor.Channels.Select(channel => channel.Name).SequenceEqual(channels))
        )
        {
            results.Axis("channel", channels);
        }

        if (first.Frequencies.Length > 0 && fits.All(fit => fit.Tensor.Frequencies.SequenceEqual(first.Frequencies)))
        {
            results.Axis("frequency", first.Frequencies);
        }

        results.Summarize(
            new
            {
                Fit = fits.Average(fit => fit.Fit),
                CoreConsistency = fits.Average(fit => fit.CoreConsistency),
                Rank = RankOf(fits.MaxBy(fit => fit.Ranks.Max())!),
                Iterations = fits.Max(fit => fit.Iterations),
                Stop = fits.Max(fit => fit.Stop),
                Tensors = fits.Select(fit => new
                {
                    fit.Tensor.Name,
                    Axes = TensorAxes.Names(fit.Tensor),
                    fit.Tensor.Shape,
                    Channels = fit.Tensor.Channels.Select(channel => channel.Name),
                    fit.Tensor.Missing,
                    Rank = RankOf(fit),
                    fit.Fit,
                    fit.CoreConsistency,
                    fit.Iterations,
                    fit.Stop,
                    fit.HeldOut,
                    fit.Rho?.VarianceExplained,
                }),
            }
        );

        static object RankOf(Decomposition fit) => fit.Core is null ? fit.Ranks[0] : fit.Ranks;
    }
}
