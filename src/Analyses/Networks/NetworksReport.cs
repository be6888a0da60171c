using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Networks;
using Polyad.Numerics.Ranks;
using Polyad.Reports;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Networks;

/// <summary>The headline numbers, warnings, sections and methods of a study of networks.</summary>
internal static class NetworksReport
{
    private const double LowestConsistencyDrawn = -50;

    public static void Write(NetworksResult result, Report report)
    {
        report.Facts.AddRange(Facts(result));
        WriteWarnings(result, report);
        report.Sections.AddRange(new NetworkPanels(result).Sections());
        report.Sections.Add(RankEvidence(result));
        var components = report
            .Section("Components", "These are the columns of each session's factors, numbered from 0 by strength.")
            .Table(NetworksFiles.ComponentTable(result));
        if (result.Matches.Length > 0)
        {
            components.Table(NetworksFiles.MatchTable(result));
        }

        report.Describe(Paragraph(Methods(result)), References.Srscpd, References.CoreConsistency);
    }

    private static IEnumerable<Fact> Facts(NetworksResult result)
    {
        yield return new("Sessions", Number(result.Sessions.Length));
        yield return new("Networks", Number(result.Supported.Length));
        yield return new("Not supported", Number(result.Networks.Length - result.Supported.Length));
        yield return new(result.Sessions.Length > 1 ? "Mean fit" : "Fit", Number(result.MeanFit));
        if (result.Acp is { } acp)
        {
            yield return new("ACP", Number(acp));
        }
    }

    private static void WriteWarnings(NetworksResult result, Report report)
    {
        var model = result.Study.Model;
        var automatic = result.Study.Rank().IsAuto();
        Warn(
            session => automatic && session.Fit.Rank == model.MaxRank,
            "core consistency holds up to model.max_rank, so there may be more networks. Raise it."
        );
        Warn(
            session => session.Chosen.Stop == StopReason.MaxIterations && model.Tolerance > 0,
            "the factors were still changing at model.max_iterations. Raise it to see whether the networks stay."
        );
        Warn(
            session => session.Fit.Model.Vanished().Any(),
            "some components have vanished, so the data hold fewer than model.rank."
        );
        Warn(
            session => automatic && session.Fit.Rank < model.MaxRank && session.Fit.Rank == session.HighestJudgedRank,
            "core consistency cannot judge a rank above the shortest axis, so there may be more networks. "
                + "Set model.rank."
        );
        Warn(
            session => session.HasInconsistentCore,
            "core consistency is below 90% at this rank, so some components may be parts of one network, or noise."
        );

        void Warn(Func<SessionResult, bool> holds, string text)
        {
            if (result.Sessions.Any(holds))
            {
                report.Warnings.Add($"{List(result.Sessions.Where(holds).Select(session => session.Name))}: {text}");
            }
        }
    }

    private static Section RankEvidence(NetworksResult result)
    {
        var section = new Section("Rank").Text(
            "Core consistency stays near 100% while each component is a pattern of its own, and falls when one is "
                + "split or fits noise. It need not fall steadily. "
                + "rank = \"auto\" takes the last rank before it first falls below 90%."
        );
        if (result.Sessions.Any(session => session.Path.Length > 1))
        {
            var fit = new Axis("Fit", "1 − relative error");
            section.Figures(
                Consistencies(result),
                new LinePlot("Fit", new Axis("Rank"), fit, ByRank(result, step => step.Fit))
                {
                    Width = FigureWidth.Half,
                }
            );
        }

        return section.Table(NetworksFiles.SessionTable(result));
    }

    private static LinePlot Consistencies(NetworksResult result)
    {
        var steps = result.Sessions.SelectMany(session => session.Path);
        var isClipped = steps.Any(step => step.CoreConsistency < LowestConsistencyDrawn);
        var lines = ByRank(result, step => Math.Max(step.CoreConsistency, LowestConsistencyDrawn));
        return new LinePlot(
            "Core consistency",
            new Axis("Rank"),
            new Axis("Core consistency", "%") { Max = 105 },
            lines
        )
        {
            Levels = [new(CoreConsistency.Supported, "90%")],
            Caption = isClipped ? "Values below −50% are drawn at −50%; summary.json has them." : "",
            Width = FigureWidth.Half,
        };
    }

    private static Series[] ByRank(NetworksResult result, Func<RankStep, double> value)
    {
        var style = result.Sessions.Length > NetworkPanels.SessionsTold ? SeriesStyle.Faint : SeriesStyle.LineAndPoints;
        var lines = result.Sessions.Select(session => Series.Indexed(session.Name, [.. session.Path.Select(value)], 1));
        return [.. lines.Select(line => line with { Style = style })];
    }

    private static IEnumerable<string> Methods(NetworksResult result)
    {
        var model = result.Study.Model;
        var how =
            model.Method == NetworksMethod.Srscpd
                ? "grown one component at a time from the residual (SRSCPD; Li et al. 2019)"
                : $"by alternating updates from {Starts(model.Starts)}";
        yield return result.Sessions[0].Fit.Tensor.Method;
        yield return $"Each session's channel x frequency x time tensor was fitted by a nonnegative CP model, {how}, "
            + $"until the factors changed by less than {Number(model.Tolerance)} "
            + $"or for {Count(model.MaxIterations, "sweep")}.";
        if (model.Sparsity > 0)
        {
            yield return $"Channel loadings had an L1 penalty of {Number(model.Sparsity)} "
                + "of that which would zero them.";
        }

        if (model.Smoothness > 0)
        {
            yield return $"Spectra had a penalty of {Number(model.Smoothness)} on their squared first differences.";
        }

        if (result.Study.Rank().IsAuto())
        {
            yield return "The rank was the last before core consistency (Bro and Kiers 2003) first fell below 90%.";
        }

        yield return "A component counted as a network when the data at its channels, in stretches of time at which "
            + "it was active, had a peak above the 1/f line through its flanks (t tests over stretches, with "
            + "Bonferroni's correction for frequencies and components).";
        if (result.Sessions.Length > 1)
        {
            yield return "Components were matched one to one between sessions where the product of their channel and "
                + $"frequency cosines exceeded {Number(SessionMatching.Consistent)}. Each match was tested by "
                + "shuffling channels, with Bonferroni's correction for all pairs of like spectra.";
        }
    }
}
