using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Ranks;
using Polyad.Reports;
using Polyad.Studies;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Decompose;

/// <summary>The headline numbers, warnings, sections and methods of a decomposition.</summary>
internal static class DecomposeReport
{
    private const int TensorsDrawn = 24;
    private const double LowestConsistencyShown = -100;

    private const string FitText =
        "Fit is one minus the relative error. What a model explains is a share of the sum of "
        + "squares, and so is higher.";

    public static void Write(DecomposeResult result, Report report)
    {
        report.Facts.AddRange(Facts(result));
        foreach (var fit in result.Fits)
        {
            report.Warnings.AddRange(Warnings(result.Model, fit).Select(text => $"{fit.Tensor.Name}: {text}"));
        }

        WriteSections(result, report);
        WriteMethods(result, report);
    }

    private static IEnumerable<Fact> Facts(DecomposeResult result)
    {
        if (result.Fits is not [var only])
        {
            yield return new("Tensors", Number(result.Fits.Length));
            yield return new("Mean fit", Number(result.MeanFit));
            yield break;
        }

        yield return new("Method", SettingType.Word(result.Model.Method));
        yield return new("Rank", DecomposeFindings.Rank(only));
        if (only.Evidence?.SupportedRank is { } supported)
        {
            yield return new("Supported rank", Number(supported));
        }

        yield return new("Fit", Fixed(only.Fit, 3));
        if (double.IsFinite(only.CoreConsistency))
        {
            var isOffScale = only.CoreConsistency < LowestConsistencyShown;
            yield return new("Core consistency", isOffScale ? "below −100%" : Percent(only.CoreConsistency / 100));
        }
    }

    private static void WriteSections(DecomposeResult result, Report report)
    {
        var table = DecomposeFiles.TensorTable(result);
        if (result.Fits is [var only])
        {
            DecomposePanels.Model(only, report.Section(only.Core is null ? "Components" : "Factors"));
            report.Section("Fit", FitText).Figures(DecomposePanels.Evidence(only)).Table(table);
            return;
        }

        foreach (var fit in result.Fits.Take(TensorsDrawn))
        {
            var section = report.Section(fit.Tensor.Name);
            DecomposePanels.Model(fit, section);
            section.Figures(DecomposePanels.Evidence(fit));
        }

        var note = $"The first {TensorsDrawn} are drawn above; factors/ has them all.";
        report.Section("All tensors", result.Fits.Length > TensorsDrawn ? note : "").Table(table);
    }

    private static IEnumerable<string> Warnings(DecomposeModelSettings model, Decomposition fit)
    {
        if (fit.Sum?.CancellingPairs().ToArray() is [_, ..] pairs)
        {
            var named = pairs.Select(pair => $"{pair.First} and {pair.Second} (cosine {Number(pair.Cosine, 2)})");
            yield return $"the solution is degenerate: components {List(named, 3)} largely cancel each other, "
                + "and mean nothing alone. Lower model.rank, or set model.nonnegative.";
        }

        var zeroed = fit.Rho?.Components.Index().FirstOrDefault(one => one.Item.ZeroedAxis is not null);
        if (zeroed is (var index, { ZeroedAxis: { } axis }))
        {
            var name = TensorAxes.Names(fit.Tensor)[fit.Tensor.StoredOrder()[axis]];
            yield return $"model.sparsity on the axis {name} zeroed component {index}. Lower it.";
        }
        else if (fit.Sum?.Vanished().Count() is > 0 and var vanished)
        {
            yield return $"{Count(vanished, "component has", "components have")} vanished, "
                + "so the data hold fewer than model.rank.";
        }

        if (fit.HasInconsistentCore)
        {
            yield return "core consistency is below 90%, so the rank may be too high, "
                + "or the components may interact, which tucker allows.";
        }

        if (fit.Factors.Length == 2 && model.IsCp() && !model.Nonnegative && fit.Ranks[0] > 1)
        {
            yield return "a matrix has no unique free CP model, so these components are one rotation among many. "
                + "The method hosvd gives the SVD.";
        }

        if (fit.Stop == StopReason.MaxIterations && model.Tolerance > 0)
        {
            yield return "the fit was still changing at model.max_iterations. "
                + "Raise it to see whether the result stays.";
        }

        if (model.Rank.IsAuto() && fit.Evidence?.Rank == model.MaxRank)
        {
            yield return "the error on hidden entries was still falling at model.max_rank. Raise it.";
        }
    }

    private static void WriteMethods(DecomposeResult result, Report report)
    {
        var model = result.Model;
        var (method, reference) = Method(model);
        List<string> sentences = [result.Fits[0].Tensor.Method, $"Each tensor was fitted by {method}."];
        List<string> references = [reference];
        if (model.IsSet("sparsity") || model.IsSet("smoothness"))
        {
            sentences.Add(
                "Columns were penalised for their L1 norm or their squared first differences, as the settings give."
            );
        }

        if (result.Fits.Any(fit => fit.Tensor.Missing > 0))
        {
            sentences.Add("Missing entries were filled from the model after each sweep, and left out of the error.");
        }

        if (model.HidesEntries())
        {
            sentences.Add(
                $"Boxes of entries were hidden in {HeldOutBoxes.Folds} folds, and scored beyond the reach of the "
                    + "residual's autocorrelation. Each rank was compared with the best below it by a t test over "
                    + "boxes, with Bonferroni's correction for ranks and tensors."
            );
        }

        if (model.Rank.IsAuto())
        {
            sentences.Add(
                "The rank was the lowest whose squared error on them exceeded the least such error by under "
                    + $"{Percent(HeldOutBoxes.LeastGain)} of their sum of squares."
            );
        }

        if (model.IsCp())
        {
            sentences.Add("Core consistency follows Bro and Kiers (2003).");
            references.Add(References.CoreConsistency);
        }

        report.Describe(Paragraph(sentences), references);
    }

    private static (string Words, string Reference) Method(DecomposeModelSettings model)
    {
        var cp = model.Nonnegative ? "a nonnegative CP model" : "a CP model";
        return model.Method switch
        {
            DecomposeMethod.Cp => (
                $"{cp} (Kolda and Bader 2009), by alternating least squares from {Starts(model.Starts)}",
                References.Review
            ),
            DecomposeMethod.Srscpd => (
                $"{cp}, grown one component at a time from the residual (SRSCPD; Li et al. 2019)",
                References.Srscpd
            ),
            DecomposeMethod.Tucker => (
                "a Tucker model, by higher-order orthogonal iteration (Kolda and Bader 2009)",
                References.Review
            ),
            DecomposeMethod.Hosvd => ("the truncated higher-order SVD (Kolda and Bader 2009)", References.Review),
            _ => ("ρ-PCA (Geyer et al. 2020), which takes out one component at a time", References.RhoPca),
        };
    }
}
