using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Rhythms;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>Why the search for rhythms ended at its rank.</summary>
internal static class RhythmPages
{
    public static void Write(CohortResult result, Report report)
    {
        if (result.Search is not { } search || result.SplitHalf is not { } replication)
        {
            return;
        }

        Warn(search, report);
        var choice =
            search.Trials.Length == 0
                ? $"The rank was set to {Words.Number(search.Rank)}."
                : "Random halves of the cohort were fitted apart at each rank, "
                    + $"{Words.Count(RhythmRank.Splits, "time")}. The rank, {Words.Number(search.Rank)}, is the "
                    + "largest at which even the worst component usually agrees between them, and at least "
                    + $"{Words.Number(search.Trials[0].Rank)}.";
        var joined = search
            .Slices.Index()
            .Where(whole => whole.Item > 1)
            .Select(whole =>
                $"Component {Words.Number(whole.Index)} joins {Words.Number(whole.Item)} slices that had one map and "
                + "neighbouring frequencies."
            );
        var agreement = new BarPlot(
            "Replication of each component",
            "Component",
            [.. replication.Select((_, number) => Words.Number(number))],
            new Axis("Congruence") { Max = 1 },
            replication
        )
        {
            Width = FigureWidth.Half,
            Levels = [new Mark(RankTrial.Enough)],
            Caption = "From other splits than those that chose the rank.",
        };
        report.Section("Rank and replication", Words.Paragraph([choice, .. joined])).Figures(Trials(search), agreement);
    }

    private static void Warn(RhythmSearch search, Report report)
    {
        if (search.Trials.Length > 0 && !search.Trials.Any(trial => trial.Replicates))
        {
            report.Warnings.Add(
                "No rank replicated between halves of the cohort, so the least was fitted, "
                    + $"{Words.Number(search.Rank)}. The components describe these subjects, and may not come back in "
                    + "others."
            );
        }
        else if (search.Trials.Length > 0 && search.Rank == search.MostRank)
        {
            report.Warnings.Add(
                $"The components still replicated at rank {Words.Number(search.Rank)}, the highest that was tried. "
                    + "Raise model.max_rank to look for more."
            );
        }
    }

    private static LinePlot? Trials(RhythmSearch search)
    {
        if (search.Trials.Length == 0)
        {
            return null;
        }

        var splits = search
            .Trials.SelectMany(trial => trial.Worst.Select(worst => (Rank: (double)trial.Rank, Worst: worst)))
            .ToArray();
        var each = new Series(
            "Each split",
            [.. splits.Select(split => split.Rank)],
            [.. splits.Select(split => split.Worst)]
        )
        {
            Style = SeriesStyle.Points,
            Colour = -1,
        };
        var median = new Series(
            "Median",
            [.. search.Trials.Select(trial => (double)trial.Rank)],
            [.. search.Trials.Select(trial => trial.Typical)]
        )
        {
            Style = SeriesStyle.LineAndPoints,
            Colour = 0,
        };
        return new LinePlot(
            "Choice of rank",
            new Axis("Rank"),
            new Axis("Worst congruence") { Min = 0, Max = 1 },
            each,
            median
        )
        {
            Levels = [new Mark(RankTrial.Enough)],
            Width = FigureWidth.Half,
            Caption = "Congruence is 1 where a component's map and spectrum are the same in both halves.",
        };
    }
}
