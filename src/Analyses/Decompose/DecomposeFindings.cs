using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Decompose;

/// <summary>What a decomposition found, in words.</summary>
internal static class DecomposeFindings
{
    private const int ComponentsNamed = 4;
    private const int AxesNamed = 8;

    public static IEnumerable<Finding> Of(DecomposeResult result) =>
        result.Fits is [var only] ? OfOne(only) : [OfMany(result)];

    public static string Rank(Decomposition fit) =>
        fit.Core is null ? Number(fit.Ranks[0]) : string.Join(" x ", fit.Ranks);

    public static string Peaks(Decomposition fit, Component component) =>
        List(component.Peaks.Select((index, axis) => TensorAxes.Place(fit.Tensor, axis, index)), AxesNamed);

    private static Finding OfMany(DecomposeResult result) =>
        Finding.Note(
            $"{Count(result.Fits.Length, "tensor")} were decomposed, each alone. "
                + $"Fits run from {Number(result.Worst.Fit)} ({result.Worst.Tensor.Name}) "
                + $"to {Number(result.Best.Fit)} ({result.Best.Tensor.Name})."
        );

    private static IEnumerable<Finding> OfOne(Decomposition fit)
    {
        var model = fit.Core is null ? $"A model of {Count(fit.Ranks[0], "component")}" : $"A core of {Rank(fit)}";
        var missing = fit.Tensor.Missing > 0 ? $", {Percent(fit.MissingShare)} missing" : "";
        yield return Finding.Note(
            $"{model} explains {Percent(fit.Explained)} of the sum of squares of {fit.Tensor.Name} "
                + $"({string.Join(" x ", fit.Tensor.Shape)}{missing})."
        );
        if (fit.Choice is { } choice)
        {
            yield return Finding.Note(
                choice.Predicts
                    ? $"Rank {choice.Rank} was chosen on hidden entries, of which it predicts {Percent(choice.Predicted)}."
                    : "No rank predicts hidden entries better than zeros do, so this model may hold only noise."
            );
        }

        foreach (var component in fit.Components().Take(ComponentsNamed).Where(component => component.Share > 0))
        {
            yield return new(FindingKind.Component, $"Component {component.Index} peaks at {Peaks(fit, component)}.");
        }
    }
}
