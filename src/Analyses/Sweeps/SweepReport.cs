using System.Globalization;
using Polyad.Analyses.Results;
using Polyad.Reports;
using static System.FormattableString;

namespace Polyad.Analyses.Sweeps;

/// <summary>The page of a sweep.</summary>
internal sealed class SweepReport(SweepFiles sweep, ResultWriter results)
{
    private const int ScoresDescribed = 3;
    private const int MostPivotColumns = 10;
    private const int MostPivotRows = 60;

    private readonly SweepScores scores = sweep.Scores;
    private readonly SweepLabels[] axes = sweep.Axes;
    private readonly SweepLabels[] settings = sweep.Settings;
    private readonly (string Name, double[] Values)[] columns = sweep.Columns;
    private readonly int[][] repeats = sweep.Repeats;

    private SweepLabels[] Varied => [.. settings.Where(axis => axis.Names.Length > 1)];

    private int Seeds => sweep.Seeds;

    public void Write(string analysis)
    {
        Open();
        Plot();
        ShowMeans();
        OfferOneCell();
        ListFailures();
        results.Report.Describe(
            Words.Paragraph(
                $"The {analysis} analysis of Polyad {Summary.Version} was run once for each combination of "
                    + $"{Words.List(axes.Select(axis => axis.Title), 12)}, each as a study of its own.",
                Seeds > 1
                    ? $"Means and sample standard deviations are over {Words.Count(Seeds, "seed")}, "
                        + "leaving out cells that failed."
                    : null,
                "The report of a single cell describes the analysis itself, with its citations."
            )
        );
    }

    private void Open()
    {
        var count = scores.Causes.Length;
        var failed = scores.FailedCount;
        results.Report.Facts.AddRange([
            new("Cells", Invariant($"{count:N0}")),
            new("Failed", Invariant($"{failed:N0}")),
            new("Seeds", Invariant($"{Seeds:N0}")),
        ]);
        results.Report.Warnings.AddRange(scores.Warnings);
        Note(
            $"The sweep has {Words.Count(count, "cell")}, over {Words.List(axes.Select(axis => axis.Title))}; "
                + (failed == 0 ? "none failed." : Invariant($"{failed:N0} failed."))
        );
        foreach (var (name, values) in columns.Take(ScoresDescribed))
        {
            NoteRange(name, values);
        }
    }

    private void NoteRange(string name, double[] values)
    {
        var means = repeats
            .Select(cells => (Cell: cells[0], Spread: Spread.Of(cells, values)))
            .Where(group => double.IsFinite(group.Spread.Mean))
            .ToArray();
        if (means.Length == 0)
        {
            return;
        }

        var low = means.MinBy(group => group.Spread.Mean);
        var high = means.MaxBy(group => group.Spread.Mean);
        var seedsScored = repeats.Select(cells => cells.Count(cell => double.IsFinite(values[cell])));
        var bound = seedsScored.Any(scored => scored > 0 && scored < Seeds) ? "up to " : "";
        var scope = Seeds > 1 ? Invariant($"Averaged over {bound}{Seeds:N0} seeds") : "In this sweep";
        var range = settings.Length switch
        {
            0 => $"is {Text(high.Spread)}",
            _ when low == high => $"is {Words.Number(high.Spread.Mean, 4)} wherever it was scored",
            _ => $"ranges from {Text(low.Spread)} ({Describe(low.Cell, settings)}) "
                + $"to {Text(high.Spread)} ({Describe(high.Cell, settings)})",
        };
        Note($"{scope}, {name} {range}.");
    }

    private void Plot()
    {
        var across = Varied.Length > 0 ? Varied : [axes.MaxBy(axis => axis.Names.Length)!];
        var caution =
            settings.Length == 0
                ? ""
                : "A setting that is chosen for its score here will tend to score less well on new data.";
        var section = results.Report.Section("Scores", caution);
        var anyVaries = columns.Any(column => Levels(column.Values).Length > 1);
        foreach (var (name, values) in columns)
        {
            if (anyVaries && Levels(values) is [var constant])
            {
                section.Panel(name, $"It is {Words.Number(constant, 4)} wherever it was scored.");
            }
            else
            {
                section.Panel(name, "", SweepPlots.Of(name, values, across, Seeds > 1));
            }
        }

        static double[] Levels(double[] values) => [.. values.Where(double.IsFinite).Distinct().Take(2)];
    }

    private void ShowMeans()
    {
        var section = results.Report.Section(
            "Means",
            (Seeds > 1 ? "Mean ± standard deviation over the seeds. " : "")
                + "fit_seconds is the wall time of one cell's fit, while other cells ran beside it. "
                + $"tables/sweep-means.csv has every digit{(Seeds > 1 ? ", and the medians" : "")}."
        );
        (string Name, Func<int[], string> Text)[] shown =
        [
            .. columns
                .Append((Name: SweepFiles.TimeColumn, Values: scores.FitSeconds))
                .Select(column => (column.Name, Aligned(column.Values))),
        ];
        SweepLabels[] byLength = [.. Varied.OrderBy(axis => axis.Names.Length)];
        if (byLength is [{ Names.Length: <= MostPivotColumns } narrow, { Names.Length: <= MostPivotRows } tall])
        {
            var byPlace = repeats.ToDictionary(cells => (tall.PositionOf(cells[0]), narrow.PositionOf(cells[0])));
            foreach (var (name, text) in shown)
            {
                var rows = tall.Names.Select(
                    (label, row) =>
                        (object?[])[label, .. narrow.Names.Select((_, column) => text(byPlace[(row, column)]))]
                );
                section
                    .Text($"{name} by {tall.Title} and {narrow.Title}:")
                    .Table(new Table([tall.Title.Split('.')[^1], .. narrow.Headings()], rows));
            }

            return;
        }

        section.Table(
            new Table(
                [.. settings.Select(axis => axis.Title), .. shown.Select(column => column.Name)],
                repeats.Select(cells =>
                    (object?[])
                        [
                            .. settings.Select(axis => axis.Names[axis.PositionOf(cells[0])]),
                            .. shown.Select(column => column.Text(cells)),
                        ]
                )
            )
        );
    }

    private void OfferOneCell()
    {
        var shown = sweep
            .Cells.Where(cell => scores.Causes[cell] is null)
            .MaxBy(cell => columns.Length > 0 ? columns[0].Values[cell] : 0);
        var merit = columns.Length > 0 ? $", which has the highest {columns[0].Name}" : "";
        var advice =
            "A sweep keeps only scores. For a cell's factors and report, "
            + "run this in the results folder, with the number from "
            + Invariant($"the cell column of tables/sweep.csv. Cell {shown} is {Describe(shown, axes)}{merit}.");
        results
            .Report.Section("One cell in full", advice)
            .Code(Invariant($"polyad run study.toml --set sweep.cell={shown} --out ../cell-{shown}"));
    }

    private void ListFailures()
    {
        var causes = sweep
            .Cells.Where(cell => scores.Causes[cell] is not null)
            .GroupBy(cell => scores.Causes[cell])
            .ToArray();
        if (causes.Length > 0)
        {
            results.Warn(
                $"{Words.Count(scores.FailedCount, "cell")} failed; tables/sweep.csv gives each cause. "
                    + Invariant($"Cell {causes[0].First()}: {causes[0].Key}")
            );
            var rows = causes.Select(cells =>
                new object?[] { cells.Count(), Describe(cells.First(), axes), cells.Key }
            );
            results.Report.Section("Failed cells").Table(new Table(["Cells", "The first", "Cause"], rows));
        }
    }

    private static string Describe(int cell, SweepLabels[] by) =>
        string.Join(", ", by.Select(axis => axis.Describe(cell)));

    // The same decimals all through a table, enough for three digits of its largest number.
    private static Func<int[], string> Aligned(double[] values)
    {
        var largest = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var format = Invariant($"F{(int)Math.Clamp(3 - Math.Ceiling(Math.Log10(largest > 0 ? largest : 1)), 0, 9)}");
        string Digits(double value) =>
            double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";
        return cells =>
            Spread.Of(cells, values) is var spread && double.IsFinite(spread.Deviation)
                ? $"{Digits(spread.Mean)}±{Digits(spread.Deviation)}"
                : Digits(spread.Mean);
    }

    private static string Text(Spread spread) =>
        Words.Number(spread.Mean, 4)
        + (double.IsFinite(spread.Deviation) ? $" ± {Words.Number(spread.Deviation, 2)}" : "");

    private void Note(string text) => results.Conclude([Finding.Note(text)]);
}
