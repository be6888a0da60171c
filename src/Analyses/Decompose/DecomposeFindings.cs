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
        result.Fits is [var only] ? OfOne(result.Model, only) : OfMany(result);

    public static string Rank(Decomposition fit) =>
        fit.Core is null ? Number(fit.Ranks[0]) : string.Join(" x ", fit.Ranks);

    public static string Peaks(Decomposition fit, Component component) =>
        List(component.Peaks.Select((index, axis) => TensorAxes.Place(fit.Tensor, axis, index)), AxesNamed);

    private static IEnumerable<Finding> OfMany(DecomposeResult result)
    {
        yield return Finding.Note(
            $"{Count(result.Fits.Length, "tensor")} were decomposed, each alone. "
                + $"Fits run from {Number(result.Worst.Fit)} ({result.Worst.Tensor.Name}) "
                + $"to {Number(result.Best.Fit)} ({result.Best.Tensor.Name})."
        );
        var tested =
            $"The model predicts hidden entries in {result.Predicting} of the "
            + $"{Count(result.Tested, "tensor")} tested. The last table gives the rank that each supports.";
        yield return Claim(result.Tested > 0 ? tested : WhyUntested(result.Model), result.Verdict);
    }

    private static IEnumerable<Finding> OfOne(DecomposeModelSettings settings, Decomposition fit)
    {
        var model = fit.Core is null ? $"A model of {Count(fit.Ranks[0], "component")}" : $"A core of {Rank(fit)}";
        var missing = fit.Tensor.Missing > 0 ? $", {Percent(fit.MissingShare)} missing" : "";
        yield return Finding.Note(
            $"{model} explains {Percent(fit.Explained)} of the sum of squares of {fit.Tensor.Name} "
                + $"({string.Join(" x ", fit.Tensor.Shape)}{missing})."
        );
        if (settings.Rank.IsAuto())
        {
            yield return Finding.Note(Choice(fit.Evidence!));
        }

        if (fit.Verdict.Supported is null)
        {
            yield return Claim(WhyUntested(settings), Verdict.Untested);
        }
        else if (fit.Core is not null)
        {
            yield return Claim(CoreSupport(fit.Evidence!), fit.Verdict);
        }

        foreach (var finding in OfComponents(fit))
        {
            yield return finding;
        }
    }

    private static IEnumerable<Finding> OfComponents(Decomposition fit)
    {
        var failed = fit.Components().ToLookup(component => component.Verdict.Supported == false);
        foreach (var component in failed[false].Take(ComponentsNamed).Where(component => component.Share > 0))
        {
            var support = component.Verdict.Supported is null ? " (not tested)" : ", and predicts hidden entries";
            var text = $"Component {component.Index} peaks at {Peaks(fit, component)}{support}.";
            yield return Claim(text, component.Verdict);
        }

        if (failed[true].ToArray() is [var first, ..] idle)
        {
            var numbers = List(idle.Select(component => Number(component.Index)));
            var subject = idle.Length == 1 ? $"Component {numbers} is" : $"Components {numbers} are";
            var rival = fit.Predicting.Length > 0 ? "a model of the others" : "the tensor's mean";
            yield return Claim(
                $"{subject} not supported: {rival} predicts hidden entries about as well, or better.",
                first.Verdict
            );
        }
    }

    private static string Choice(RankEvidence evidence) =>
        evidence.BeatsZeros
            ? $"Rank {evidence.Rank} was chosen on hidden entries, of which it predicts {Percent(evidence.Predicted)}."
            : "No rank predicts hidden entries better than zeros do, so this model may hold only noise.";

    private static string CoreSupport(RankEvidence evidence) =>
        evidence.SupportedRank > 0
            ? $"Hidden entries support a core of up to {Count(evidence.SupportedRank.Value, "column")} on each axis."
            : "The core is not supported: the tensor's mean predicts hidden entries about as well, or better.";

    private static string WhyUntested(DecomposeModelSettings model)
    {
        if (model.HidesEntries())
        {
            return "No test could be made: the noise is shared so widely, or the tensor is so small, that no hidden "
                + "entry lies out of its reach. The rank may be too high.";
        }

        var remedy = model.Method switch
        {
            DecomposeMethod.Cp or DecomposeMethod.Srscpd => "model.validate = true tests it",
            DecomposeMethod.Tucker => "model.rank = \"auto\" tests it",
            _ => "The methods cp, srscpd and tucker can be tested",
        };
        return $"The model was not tested, and noise has components too. {remedy} on hidden entries.";
    }

    private static Finding Claim(string text, Verdict verdict) =>
        new(FindingKind.Component, text, verdict.Supported, verdict.PValue);
}
