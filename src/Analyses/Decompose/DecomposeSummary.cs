using System.ComponentModel;
using Polyad.Analyses.Framework;
using Polyad.Numerics;

namespace Polyad.Analyses.Decompose;

/// <summary>A decomposition's fields of summary.json.</summary>
internal sealed record DecomposeSummary
{
    [Description("One minus the relative error; the mean of all tensors.")]
    public required double Fit { get; init; }

    [Description("In percent, for cp and srscpd; the mean of all tensors.")]
    public required double CoreConsistency { get; init; }

    /// <summary>Of the tensor with the highest.</summary>
    public required object Rank { get; init; }

    [Description("The most sweeps of any tensor.")]
    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    public required TensorSummary[] Tensors { get; init; }

    public static DecomposeSummary Of(DecomposeResult result) =>
        new()
        {
            Fit = result.MeanFit,
            CoreConsistency = result.MeanCoreConsistency,
            Rank = TensorSummary.RankOf(result.OfHighestRank),
            Iterations = result.Fits.Max(fit => fit.Iterations),
            Stop = result.Fits.Max(fit => fit.Stop),
            Tensors = [.. result.Fits.Select(TensorSummary.Of)],
        };
}

internal sealed record TensorSummary
{
    public required string Name { get; init; }

    public required string[] Axes { get; init; }

    public required int[] Shape { get; init; }

    public required string[] Channels { get; init; }

    [Description("The number of missing entries.")]
    public required long Missing { get; init; }

    /// <summary>A number of components, or the shape of the core.</summary>
    public required object Rank { get; init; }

    public required double Fit { get; init; }

    public required double CoreConsistency { get; init; }

    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    [Description("For each rank that was tried, the squared errors as shares of the entries' sum of squares.")]
    public required HeldOutStep[] HeldOut { get; init; }

    [Description("The highest rank that predicts hidden entries better than all below it; null if it was not tested.")]
    public required int? SupportedRank { get; init; }

    [Description("For each axis, how many neighbours share an entry's noise; empty if no entries were hidden.")]
    public required int[] NoiseReach { get; init; }

    [Description("For each component of a sum, whether it predicts hidden entries.")]
    public required Verdict[] Components { get; init; }

    [Description("For rho-pca, the share explained by the first component, the first two, and so on.")]
    public required double[]? VarianceExplained { get; init; }

    public static TensorSummary Of(Decomposition fit) =>
        new()
        {
            Name = fit.Tensor.Name,
            Axes = TensorAxes.Names(fit.Tensor),
            Shape = fit.Tensor.Shape,
            Channels = [.. fit.Tensor.Channels.Select(channel => channel.Name)],
            Missing = fit.Tensor.Missing,
            Rank = RankOf(fit),
            Fit = fit.Fit,
            CoreConsistency = fit.CoreConsistency,
            Iterations = fit.Iterations,
            Stop = fit.Stop,
            HeldOut = fit.Evidence?.Steps ?? [],
            SupportedRank = fit.Evidence?.SupportedRank,
            NoiseReach = fit.Evidence?.Reaches ?? [],
            Components = [.. fit.Components().Select(component => component.Verdict)],
            VarianceExplained = fit.Rho?.VarianceExplained,
        };

    public static object RankOf(Decomposition fit) => fit.Core is null ? fit.Ranks[0] : fit.Ranks;
}
