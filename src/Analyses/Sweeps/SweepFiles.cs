using Polyad.Analyses.Results;
using Polyad.Studies;
using static Polyad.Analyses.Results.ResultWriter;

namespace Polyad.Analyses.Sweeps;

/// <summary>Writes a sweep's results folder: its summary, a row for each cell, and the means over seeds.</summary>
internal sealed class SweepFiles
{
    public const string TimeColumn = "fit_seconds";

    private SweepFiles(StudyDocument document, SweepScores scores)
    {
        Scores = scores;
        Columns = scores.Columns();
        Axes = [.. document.Sweep!.Axes.Select((_, index) => new SweepLabels(document, index))];
        Settings = [.. Axes.Where(axis => !axis.Axis.IsSeed)];
        Repeats = [.. Cells.GroupBy(document.Sweep.WithFirstSeed).Select(cells => cells.ToArray())];
    }

    public SweepScores Scores { get; }

    public (string Name, double[] Values)[] Columns { get; }

    public SweepLabels[] Axes { get; }

    /// <summary>The axes other than the seed.</summary>
    public SweepLabels[] Settings { get; }

    /// <summary>The cells that differ only in their seed.</summary>
    public int[][] Repeats { get; }

    public IEnumerable<int> Cells => Enumerable.Range(0, Scores.Causes.Length);

    public int Seeds => Repeats[0].Length;

    public static void Write(StudyDocument document, SweepScores scores, ResultWriter results)
    {
        var sweep = new SweepFiles(document, scores);
        var keys = sweep.Axes.SelectMany(axis => axis.Columns);
        var names = sweep.Columns.Select(column => column.Name);
        results.Summarize(new SweepSummary(new(scores.Causes.Length, scores.FailedCount, [.. keys], [.. names])));
        sweep.TabulateMeans(results);
        results.Table(
            "sweep",
            [.. keys, "status", .. names, "cause", SweepTable.CellKey, TimeColumn],
            sweep.Cells.Select(sweep.CellRow)
        );
        new SweepReport(sweep, results).Write(document.Kind.Name);
    }

    private object?[] CellRow(int cell) =>
        [
            .. Axes.SelectMany(axis => axis.ValuesOf(cell)),
            Scores.Causes[cell] is null ? "ok" : "failed",
            .. Columns.Select(column => Finite(column.Values[cell])),
            Scores.Causes[cell],
            cell,
            Finite(Scores.FitSeconds[cell]),
        ];

    private void TabulateMeans(ResultWriter results)
    {
        string[] Headings(string score) => Seeds > 1 ? [score, score + "_sd", score + "_median"] : [score];
        object?[] Numbers(Spread spread) =>
            Seeds > 1 ? [Finite(spread.Mean), Finite(spread.Deviation), Finite(spread.Median)] : [Finite(spread.Mean)];
        object?[] Row(int[] cells) =>
            [
                .. Settings.SelectMany(axis => axis.ValuesOf(cells[0])),
                cells.Count(cell => Scores.Causes[cell] is null),
                .. Columns.SelectMany(column => Numbers(Spread.Of(cells, column.Values))),
                Finite(Spread.Of(cells, Scores.FitSeconds).Mean),
            ];
        string[] headings =
        [
            .. Settings.SelectMany(axis => axis.Columns),
            "cells",
            .. Columns.SelectMany(column => Headings(column.Name)),
            TimeColumn,
        ];
        results.Table("sweep-means", headings, Repeats.Select(Row));
    }
}
