using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Ranks;
using Polyad.Reports;
using Polyad.Studies;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Decompose;

/// <summary>The findings, warnings and methods of a decomposition.</summary>
internal static class DecomposeReport
{
    private const int ComponentsNamed = 4;
    private const int TensorsDrawn = 24;

    public static void Write(DecomposeModelSettings model, Decomposition[] fits, ResultWriter results)
    {
        Findings(model, fits, results.Report);
        foreach (var fit in fits)
        {
            results.Report.Warnings.AddRange(Warnings(model, fit).Select(text => $"{fit.Tensor.Name}: {text}"));
        }

        foreach (var fit in fits.Take(TensorsDrawn))
        {
            var components = results.Report.Section(
                fits.Length > 1 ? fit.Tensor.Name
                : fit.Core is null ? "Components"
                : "Factors"
            );
            DecomposePanels.Model(fit, components);
            DecomposePanels.Evidence(fit, fits.Length > 1 ? components : results.Report.Section("Fit"));
        }

        var rows = fits.Select(fit =>
            new object?[]
            {
                fit.Tensor.Name,
                string.Join(" x ", fit.Tensor.Shape),
                fit.Tensor.Missing,
                RankText(fit),
                fit.Fit,
                fit.CoreConsistency,
                fit.Iterations,
                fit.Stop == StopReason.Converged,
            }
        );
        string[] columns = ["tensor", "shape", "missing", "rank", "fit", "core_consistency", "iterations", "converged"];
        (fits.Length > 1 ? results.Report.Section("All tensors") : results.Report.Sections[^1])
            .Text(fits.Length > TensorsDrawn ? $"The first {TensorsDrawn} are drawn above; factors/ has them all." : "")
            .Table(new Table(columns, rows) { Name = "tensors" });
        Methods(model, fits, results);
    }

    private static string RankText(Decomposition fit) =>
        fit.Core is null ? Number(fit.Ranks[0]) : string.Join(" x ", fit.Ranks);

    private static string Explained(double fit) => Percent(1 - (1 - fit) * (1 - fit));

    private static void Findings(DecomposeModelSettings model, Decomposition[] fits, Report report)
    {
        if (fits is not [var only])
        {
            var worst = fits.MinBy(fit => fit.Fit)!;
            var best = fits.MaxBy(fit => fit.Fit)!;
            report.Findings.Add(
                $"{Count(fits.Length, "tensor")} were decomposed, each alone. Fits run from {Number(worst.Fit)} ({worst.Tensor.Name}) to "
                    + $"{Number(best.Fit)} ({best.Tensor.Name})."
            );
            report.Facts.AddRange([
                new("Tensors", Number(fits.Length)),
                new("Mean fit", Number(fits.Average(fit => fit.Fit))),
            ]);
            return;
        }

        var tensor = only.Tensor;
        var size = only.Core is null
            ? $"A model of {Count(only.Ranks[0], "component")}"
            : $"A core of {RankText(only)}";
        var missing = tensor.Missing > 0 ? $", {Percent((double)tensor.Missing / tensor.Entries())} missing" : "";
        report.Findings.Add(
            $"{size} explains {Explained(only.Fit)} of the sum of squares of {tensor.Name} ({string.Join(" x ", tensor.Shape)}{missing})."
        );
        if (only.HeldOut.Length > 0)
        {
            var step = only.HeldOut[HeldOutRank.Choose(only.HeldOut) - 1];
            report.Findings.Add(
                step.HeldOut < 1 - HeldOutBoxes.LeastGain
                    ? $"Rank {step.Rank} was chosen on hidden entries, of which it predicts {Percent(1 - step.HeldOut)}."
                    : "No rank predicts hidden entries better than zeros do, so this model may hold only noise."
            );
        }

        report.Findings.AddRange(
            Enumerable
                .Range(0, only.Sum is null ? 0 : Math.Min(only.Ranks[0], ComponentsNamed))
                .Where(component => only.Sum!.Weights[component] > 0)
                .Select(component => $"Component {component} {DecomposePanels.Peaks(only, component)}.")
        );
        report.Facts.AddRange([
            new("Method", SettingType.Word(model.Method)),
            new("Rank", RankText(only)),
            new("Fit", Fixed(only.Fit, 3)),
        ]);
        if (double.IsFinite(only.CoreConsistency))
        {
            report.Facts.Add(
                new(
                    "Core consistency",
                    only.CoreConsistency < -100 ? "below −100%" : Percent(only.CoreConsistency / 100)
                )
            );
        }
    }

    private static IEnumerable<string> Warnings(DecomposeModelSettings model, Decomposition fit)
    {
        if (fit.Sum?.CancellingPairs().ToArray() is [_, ..] pairs)
        {
            yield return "the solution is degenerate: components "
                + $"{List(pairs.Select(pair => $"{pair.First} and {pair.Second} (cosine {Number(pair.Cosine, 2)})"), 3)} "
                + "largely cancel each other, and mean nothing alone. Lower model.rank, or set model.nonnegative.";
        }

        if (
            fit.Rho?.Components.Index().FirstOrDefault(one => one.Item.ZeroedAxis is not null) is
            (var index, { ZeroedAxis: { } axis })
        )
        {
            yield return $"model.sparsity on the axis {TensorAxes.Names(fit.Tensor)[fit.Tensor.StoredOrder()[axis]]} zeroed component "
                + $"{index}. Lower it.";
        }
        else if (fit.Sum?.Vanished().Count() is > 0 and var vanished)
        {
            yield return $"{Count(vanished, "component has", "components have")} vanished, so the data hold fewer than model.rank.";
        }

        // An axis shorter than the rank has no true inverse, and then even an exact model scores low.
        if (
            fit.CoreConsistency < CoreConsistency.Supported
            && fit.Factors.Length > 2
            && fit.Ranks[0] <= fit.Tensor.Shape.Min()
        )
        {
            yield return "core consistency is below 90%, so the rank may be too high, or the components may interact, which tucker allows.";
        }

        if (fit.Factors.Length == 2 && model.IsCp() && !model.Nonnegative && fit.Ranks[0] > 1)
        {
            yield return "a matrix has no unique free CP model, so these components are one rotation among many. The method hosvd gives "
                + "the SVD.";
        }

        if (fit.Stop == StopReason.MaxIterations && model.Tolerance > 0)
        {
            yield return "the fit was still changing at model.max_iterations. Raise it to see whether the result stays.";
        }

        if (fit.HeldOut.Length > 0 && HeldOutRank.Choose(fit.HeldOut) == model.MaxRank)
        {
            yield return "the error on hidden entries was still falling at model.max_rank. Raise it.";
        }
    }

    private static void Methods(DecomposeModelSettings model, Decomposition[] fits, ResultWriter results)
    {
        var constraint = model.Nonnegative ? "nonnegative " : "";
        var (how, references) = model.Method switch
        {
            DecomposeMethod.Cp => (
                $"a {constraint}CP model (Kolda and Bader 2009), by alternating least squares from {Starts(model.Starts)}",
                new[] { References.Review, References.CoreConsistency }
            ),
            DecomposeMethod.Srscpd => (
                $"a {constraint}CP model, grown one component at a time from the residual (SRSCPD; Li et al. 2019)",
                [References.Srscpd, References.CoreConsistency]
            ),
            DecomposeMethod.Tucker => (
                "a Tucker model, by higher-order orthogonal iteration (Kolda and Bader 2009)",
                [References.Review]
            ),
            DecomposeMethod.Hosvd => ("the truncated higher-order SVD (Kolda and Bader 2009)", [References.Review]),
            _ => ("ρ-PCA (Geyer et al. 2020), which takes out one component at a time", [References.RhoPca]),
        };
        string[] sentences =
        [
            fits[0].Tensor.Method,
            $"Each tensor was fitted by {how}.",
            model.IsSet("sparsity") || model.IsSet("smoothness")
                ? "Columns were penalised for their L1 norm or their squared first differences, as the settings give."
                : "",
            fits.Any(fit => fit.Tensor.Missing > 0)
                ? "Missing entries were filled from the model after each sweep, and left out of the error."
                : "",
            model.Rank.IsAuto()
                ? $"The rank was the lowest whose squared error on hidden boxes of entries, over {HeldOutBoxes.Folds} folds, exceeded the "
                    + $"least such error by under {Percent(HeldOutBoxes.LeastGain)} of their sum of squares."
                : "",
            model.IsCp() ? "Core consistency follows Bro and Kiers (2003)." : "",
        ];
        results.Methods(Paragraph(sentences), references);
    }
}
