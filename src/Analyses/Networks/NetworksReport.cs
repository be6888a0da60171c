using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Networks;
using Polyad.Numerics.Ranks;
using Polyad.Reports;
using Polyad.Studies;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Networks;

/// <summary>The findings, warnings, rank evidence and methods of a networks study.</summary>
internal static class NetworksReport
{
    private const int NetworksNamed = 6;

    public static void Write(NetworksResult result, ResultWriter results)
    {
        var panels = new NetworkPanels(result);
        Findings(result, panels, results.Report);
        Warnings(result, results);
        results.Report.Sections.AddRange(panels.Sections());
        results.Section(RankEvidence(result));
        var components = results.Report.Section(
            "Components",
            "These are the columns of each session's factors, numbered from 0 by strength."
        );
        components.Table(ComponentTable(result));
        if (result.Matches.Length > 0)
        {
            components.Table(MatchTable(result));
        }

        Methods(result, results);
    }

    private static void Findings(NetworksResult result, NetworkPanels panels, Report report)
    {
        var sessions = result.Sessions;
        var automatic = result.Study.Rank().IsAuto();
        var groups = result.Networks.ToLookup(NetworkPanels.StandingOf);
        var plausible = groups[Standing.Network].ToArray();
        var flagged = groups[Standing.Suspect].ToArray();
        var ranks = List(sessions.Select(session => $"{session.Rank} in {session.Tensor.Name}"), 4);
        report.Findings.Add(
            (
                sessions.Length > 1
                    ? $"{Count(plausible.Length, "network was", "networks were")} found in more than one session. "
                    : $"{Count(sessions[0].Rank, "component was", "components were")} fitted. "
            )
                + (
                    automatic ? $"Core consistency chose the rank: {ranks}."
                    : sessions.Length > 1 ? $"The rank was set to {ranks}."
                    : "The rank was set in the study."
                )
        );
        report.Findings.AddRange(
            plausible
                .Take(NetworksNamed)
                .Select(network => $"{NetworkPanels.Title(network)}: {panels.Summary(network)}.")
        );
        report.Findings.AddRange(
            groups[Standing.OneSession]
                .Take(NetworksNamed / 2)
                .Select(network =>
                    $"{NetworkPanels.Title(network)}: {panels.Summary(network)} only, so it is either an artefact or "
                    + "particular to that session."
                )
        );
        if (flagged.Length > 0)
        {
            var named = flagged.Select(network =>
                $"network {network[0].Network} ({panels.Peak(network)}: {panels.Reasons(network)})"
            );
            report.Findings.Add($"Likely artefacts: {List(named, 4)}.");
        }

        report.Facts.AddRange([
            new("Sessions", Number(sessions.Length)),
            new("Networks", Number(plausible.Length)),
            new("Flagged", Number(result.Networks.Length - plausible.Length)),
        ]);
        report.Facts.Add(
            new(sessions.Length > 1 ? "Mean fit" : "Fit", Number(sessions.Average(session => session.Run.Fit)))
        );
        if (result.Study.Simulate is { } simulate)
        {
            var acp = Number(sessions.Average(session => session.Recovery!.Average()));
            report.Facts.Add(new("ACP", acp));
            report.Findings.Add(
                $"The {Count(simulate.Networks, "planted network")} came back with an averaged congruence product (ACP) of {acp}, where "
                    + "1 is exact."
            );
        }
    }

    private static void Warnings(NetworksResult result, ResultWriter results)
    {
        var model = result.Study.Model;
        var automatic = result.Study.Rank().IsAuto();
        Warn(
            session => automatic && session.Rank == model.MaxRank,
            "core consistency holds up to model.max_rank, so there may be more networks. Raise it."
        );
        Warn(
            session => session.Run.Stop == StopReason.MaxIterations && model.Tolerance > 0,
            "the factors were still changing at model.max_iterations. Raise it to see whether the networks stay."
        );
        Warn(
            session => session.Model.Vanished().Any(),
            "some components have vanished, so the data hold fewer than model.rank."
        );

        // An axis shorter than the rank has no true inverse, and then even an exact model scores low.
        Warn(
            session => automatic && session.Rank < model.MaxRank && session.Rank == session.Tensor.Shape.Min(),
            "core consistency cannot judge a rank above the shortest axis, so there may be more networks. Set model.rank."
        );
        Warn(
            session =>
                session.Rank <= session.Tensor.Shape.Min()
                && result
                    .Paths[Array.IndexOf(result.Sessions, session)]
                    .Any(step => step.Rank == session.Rank && step.CoreConsistency < CoreConsistency.Supported),
            "core consistency is below 90% at this rank, so some components may be parts of one network, or noise."
        );

        void Warn(Func<SessionFit, bool> holds, string text)
        {
            if (result.Sessions.Any(holds))
            {
                results.Warn($"{List(result.Sessions.Where(holds).Select(session => session.Tensor.Name))}: {text}");
            }
        }
    }

    private static Section RankEvidence(NetworksResult result)
    {
        const double Floor = -50;
        var section = new Section("Rank").Text(
            "Core consistency stays near 100% while each component is a pattern of its own, and falls when one is split or fits noise. "
                + "It need not fall steadily. rank = \"auto\" takes the last rank before it first falls below 90%."
        );
        var rows = result.Sessions.Zip(result.Paths, object?[] (session, path) =>
        {
            var step = path.First(step => step.Rank == session.Rank);
            return
            [
                session.Tensor.Name,
                step.Rank,
                step.Fit,
                step.CoreConsistency,
                step.Iterations,
                step.Stop == StopReason.Converged,
            ];
        });
        if (result.Paths.Any(path => path.Length > 1))
        {
            section.Figures(
                new LinePlot(
                    "Core consistency",
                    new Axis("Rank"),
                    new Axis("Core consistency", "%") { Max = 105 },
                    Lines(step => Math.Max(step.CoreConsistency, Floor))
                )
                {
                    Levels = [new(CoreConsistency.Supported, "90%")],
                    Caption = result.Paths.Any(path => path.Any(step => step.CoreConsistency < Floor))
                        ? "Values below −50% are drawn at −50%; summary.json has them."
                        : "",
                    Width = FigureWidth.Half,
                },
                new LinePlot("Fit", new Axis("Rank"), new Axis("Fit", "1 − relative error"), Lines(step => step.Fit))
                {
                    Width = FigureWidth.Half,
                }
            );
        }

        return section.Table(
            new Table(["session", "rank", "fit", "core_consistency", "iterations", "converged"], rows)
            {
                Name = "sessions",
            }
        );

        Series[] Lines(Func<RankStep, double> value) =>
            [
                .. result.Paths.Select(
                    (path, session) =>
                        Series.Indexed(result.Sessions[session].Tensor.Name, [.. path.Select(value)], 1) with
                        {
                            Style =
                                result.Sessions.Length > NetworkPanels.SessionsTold
                                    ? SeriesStyle.Faint
                                    : SeriesStyle.LineAndPoints,
                        }
                ),
            ];
    }

    private static Table ComponentTable(NetworksResult result) =>
        new(
            [
                "session",
                "component",
                "network",
                "peak_frequency",
                "channels",
                "relative_norm",
                "envelope_peak_hz",
                "flags",
            ],
            result
                .Components.SelectMany(session => session)
                .Select(one =>
                    new object?[]
                    {
                        result.Sessions[one.Member.Session].Tensor.Name,
                        one.Member.Component,
                        one.Network,
                        one.PeakFrequency,
                        string.Join(' ', one.Channels.Select(Channel)),
                        one.Share,
                        one.Envelope?.Peak(),
                        string.Join(' ', one.Flags.Select(flag => SettingType.Word(flag))),
                    }
                )
        )
        {
            Name = "components",
        };

    private static Table MatchTable(NetworksResult result) =>
        new(
            ["session_a", "component_a", "session_b", "component_b", "congruence"],
            result.Matches.Select(match =>
                new object?[]
                {
                    result.Sessions[match.First.Session].Tensor.Name,
                    match.First.Component,
                    result.Sessions[match.Second.Session].Tensor.Name,
                    match.Second.Component,
                    match.Congruence,
                }
            )
        )
        {
            Name = "matches",
            Caption = "The components that were matched between sessions.",
        };

    private static void Methods(NetworksResult result, ResultWriter results)
    {
        var model = result.Study.Model;
        string[] sentences =
        [
            result.Sessions[0].Tensor.Method,
            "Each session's channel x frequency x time tensor was fitted by a nonnegative CP model, "
                + (
                    model.Method == NetworksMethod.Srscpd
                        ? "grown one component at a time from the residual (SRSCPD; Li et al. 2019),"
                        : $"by alternating updates from {Starts(model.Starts)},"
                ),
            $"until the factors changed by less than {Number(model.Tolerance)} or for {Count(model.MaxIterations, "sweep")}.",
            model.Sparsity > 0
                ? $"Channel loadings had an L1 penalty of {Number(model.Sparsity)} of that which would zero them."
                : "",
            model.Smoothness > 0
                ? $"Spectra had a penalty of {Number(model.Smoothness)} on their squared first differences."
                : "",
            result.Study.Rank().IsAuto()
                ? "The rank was the last before core consistency (Bro and Kiers 2003) first fell below 90%."
                : "",
            result.Sessions.Length > 1
                ? "Components were matched one to one between sessions where the product of their channel and frequency cosines "
                    + $"exceeded {Number(SessionMatching.Consistent)}."
                : "",
        ];
        results.Methods(Paragraph(sentences), References.Srscpd, References.CoreConsistency);
    }
}
