using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decompose;

/// <summary>The factors and tables of a study's decompositions.</summary>
internal static class DecomposeFiles
{
    public static void Write(DecomposeResult result, IStore store, ResultWriter results)
    {
        foreach (var fit in result.Fits)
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

        WriteCommonAxes([.. result.Fits.Select(fit => fit.Tensor)], results);
        results.Table(TensorTable(result));
    }

    public static Table TensorTable(DecomposeResult result)
    {
        string[] columns =
        [
            "tensor",
            "shape",
            "missing",
            "rank",
            "fit",
            "core_consistency",
            "iterations",
            "converged",
            "supported_rank",
        ];
        return new Table(columns, result.Fits.Select(Row)) { Name = "tensors" };

        static object?[] Row(Decomposition fit) =>
            [
                fit.Tensor.Name,
                string.Join(" x ", fit.Tensor.Shape),
                fit.Tensor.Missing,
                DecomposeFindings.Rank(fit),
                fit.Fit,
                fit.CoreConsistency,
                fit.Iterations,
                fit.Stop == StopReason.Converged,
                fit.Evidence?.SupportedRank,
            ];
    }

    private static void WriteCommonAxes(SubjectTensor[] tensors, ResultWriter results)
    {
        var channels = ChannelsOf(tensors[0]);
        if (channels.Length > 0 && tensors.All(tensor => ChannelsOf(tensor).SequenceEqual(channels)))
        {
            results.Axis("channel", channels);
        }

        var frequencies = tensors[0].Frequencies;
        if (frequencies.Length > 0 && tensors.All(tensor => tensor.Frequencies.SequenceEqual(frequencies)))
        {
            results.Axis("frequency", frequencies);
        }

        static string[] ChannelsOf(SubjectTensor tensor) => [.. tensor.Channels.Select(channel => channel.Name)];
    }
}
