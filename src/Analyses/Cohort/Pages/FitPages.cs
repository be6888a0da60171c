using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Tables;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Ranks;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>
/// How good the fit is: subject by subject, sweep by sweep, against the truth, and why it has the size that it has.
/// </summary>
internal sealed class FitPages(CohortResult result)
{
    private const int MostNamedSingly = 3;

    private const int MostNamedLines = 6;

    private readonly CohortModelSettings settings = result.Study.Model;

    public void Write(Report report)
    {
        WriteRecovery(report);
        WriteSubjects(report);
        WriteRanks(report);
        WriteSharedCount(report);
    }

    private void WriteRecovery(Report report)
    {
        if (result.Recovery is not { } recovery)
        {
            return;
        }

        var congruence = Words.Fixed(recovery.Congruence, 3);
        report.Facts.Add(new Fact("Congruence with the truth", congruence));
        var scoring = result.Study.Simulate is null
            ? "Each known component is matched with a shared one, and scored by the cosine of their maps times that "
                + "of their spectra."
            : "Each planted component is matched with a fitted one, and scored by the product of their cosines on all "
                + "three axes.";
        report.Section("Against the truth", scoring).Table(FitTables.Recovery(result)!);
    }

    private void WriteSubjects(Report report)
    {
        var solution = result.Solution;

        string[] poorFits = [.. result.Names.Where((_, subject) => result.Subjects[subject].FitsBadly)];
        if (poorFits.Length > MostNamedSingly)
        {
            report.Warnings.Add(
                $"{Words.Count(poorFits.Length, "subject")} fit far worse than the median subject: "
                    + $"{Words.List(poorFits)}. They may be noisy, lack the shared rhythms, or need a higher rank. "
                    + "tables/subjects.csv marks them."
            );
        }

        foreach (var (subject, name) in result.Names.Index())
        {
            if (result.Norms[subject] == 0)
            {
                report.Warnings.Add(
                    $"{name} has no power at all, so its fit and components mean nothing. Check its recording."
                );
            }

            if (result.Subjects[subject].FitsBadly && poorFits.Length <= MostNamedSingly)
            {
                report.Warnings.Add(
                    $"{name} fits badly: {Words.Fixed(solution.BlockFits[subject])}, far below the median subject. "
                        + "It may be noisy, lack the shared rhythms, or need a higher rank."
                );
            }

            if (result.Subjects[subject].IsDominant)
            {
                report.Warnings.Add(
                    $"{name} dominates the shared components, with {Words.Percent(result.Subjects[subject].Weight)} of "
                        + "their weight. "
                        + (
                            settings.Scale == SubjectScale.None
                                ? "Set model.scale = \"subject\" to weight subjects equally."
                                : "See whether they stand without that subject."
                        )
                );
            }
        }

        if (solution.Stop == StopReason.MaxIterations && settings.Tolerance > 0)
        {
            report.Warnings.Add(
                $"The fit was still changing after {Words.Count(settings.MaxIterations, "sweep")}. "
                    + "Raise model.max_iterations to let it converge."
            );
        }

        report
            .Section(
                "Subjects and convergence",
                "Fit is 1 − |data − model| / |data|. A subject's weight is its part in the shared components."
            )
            .Figures(
                new BarPlot("Fit of each subject", "Subject", result.Names, new Axis("Fit"), solution.BlockFits)
                {
                    Width = FigureWidth.Half,
                },
                Convergence(solution)
            )
            .Table(FitTables.Subjects(result));
    }

    private static LinePlot? Convergence(CpSolution solution)
    {
        var sweeps = Words.Count(solution.FitHistory.Length, "sweep");
        var plot = new LinePlot(
            "Convergence",
            new Axis("Sweep") { Log = true },
            new Axis("Mean fit"),
            Series.Indexed("", solution.FitHistory, 1)
        )
        {
            Width = FigureWidth.Half,
            Caption =
                solution.Stop == StopReason.Converged
                    ? $"Converged after {sweeps}."
                    : $"Stopped at the limit of {sweeps}.",
        };
        return solution.FitHistory.Length > 0 ? plot : null;
    }

    private void WriteRanks(Report report)
    {
        if (result.Size.RankEvidence is not { } estimates)
        {
            return;
        }

        var ranks = result.Size.Ranks;
        Warn(
            subject => estimates[subject].Collapsed(),
            (who, found) =>
                $"R-D MDL collapsed for {who}: it found {found}, as it does when noise buries all but the mean. Set "
                + "model.rank yourself."
        );
        Warn(result.RankSaturates, (who, found) =>
            $"R-D MDL saturated for {who}: it found {found} components, about as many as the tensor can show. It "
            + "assumes white noise, which real EEG lacks. Set model.rank yourself, and compare ranks by their "
            + "stability."
        );
        Warn(
            subject => estimates[subject].Rank > ranks[subject],
            (who, found) =>
                $"The rank of {who} was cut to model.max_rank = {Words.Number(settings.MostRank())}; the estimate was "
                + $"{found}."
        );
        Warn(
            subject => Math.Max(1, estimates[subject].Rank) < ranks[subject],
            (who, found) => $"The rank of {who} was raised to hold model.shared; the estimate was {found}."
        );
        report
            .Section(
                "Choice of rank",
                $"R-D MDL chose {Words.Range(estimates.Select(estimate => estimate.Rank))} components. A sound "
                    + "estimate has a step in the eigenvalues, and a clear minimum of the description length at that "
                    + "step."
            )
            .Figures(
                Lines(
                    "Global eigenvalues",
                    new Axis("Eigenvalue"),
                    new Axis("Fraction of the largest") { Log = true },
                    estimate => estimate.Eigenvalues,
                    1
                ),
                Lines(
                    "Description length",
                    new Axis("Components"),
                    new Axis("1 + excess over the minimum") { Log = true },
                    estimate => [.. estimate.Criterion.Select(value => 1 + value - estimate.Criterion[estimate.Rank])],
                    0
                ),
                new BarPlot(
                    "Rank of each subject",
                    "Subject",
                    result.Names,
                    new Axis("Rank"),
                    new Bars("Estimated", [.. estimates.Select(estimate => (double)estimate.Rank)]),
                    new Bars("Fitted", [.. ranks.Select(rank => (double)rank)])
                )
            );

        void Warn(Func<int, bool> applies, Func<string, string, string> warning)
        {
            if (Enumerable.Range(0, ranks.Length).Where(applies).ToArray() is { Length: > 0 } subjects)
            {
                var found = Words.Range(subjects.Select(subject => estimates[subject].Rank));
                report.Warnings.Add(warning(Words.List(subjects.Select(subject => result.Names[subject])), found));
            }
        }

        LinePlot Lines(string title, Axis x, Axis y, Func<RankEstimate, double[]> values, int first)
        {
            var style = estimates.Length > MostNamedLines ? SeriesStyle.Faint : SeriesStyle.Line;
            var lines = estimates.Zip(result.Names, (own, name) =>
                Series.Indexed(name, values(own), first) with
                {
                    Style = style,
                }
            );
            return new(title, x, y, [.. lines]);
        }
    }

    private void WriteSharedCount(Report report)
    {
        if (result.Size.SharedEvidence is not var (maps, spectra))
        {
            return;
        }

        report
            .Section(
                "Choice of the shared count",
                $"Each subject was fitted alone from {Words.Count(ModelSize.SeparateStarts, "start")}, and any two "
                    + $"subjects' components were matched one to one. On average {Words.Number(maps.Count)} maps and "
                    + $"{Words.Number(spectra.Count)} spectra correlate at {Words.Number(CountShared.HighCorrelation)} "
                    + "or more, and those numbers, rounded, are shared. Unrelated components can match by chance, so "
                    + "they err high."
            )
            .Figures(
                new LinePlot(
                    "Correlation of matched components",
                    new Axis("Match, from the best"),
                    new Axis("Mean r"),
                    Series.Indexed("Maps", maps.Correlations, 1) with
                    {
                        Style = SeriesStyle.LineAndPoints,
                    },
                    Series.Indexed("Spectra", spectra.Correlations, 1) with
                    {
                        Style = SeriesStyle.LineAndPoints,
                    }
                )
                {
                    Width = FigureWidth.Half,
                    Levels = [new Mark(CountShared.HighCorrelation)],
                }
            );
    }
}
