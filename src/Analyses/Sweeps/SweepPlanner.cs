using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Analyses.Sweeps;

/// <summary>
/// Plans a sweep from a sample of its cells, with at least one for each distinct input so that all files are opened.
/// </summary>
internal static class SweepPlanner
{
    private const int SampleSize = 64;
    private const long RowBytes = 4096;

    public static StudyPlan Plan(StudyDocument document, IFileSource files)
    {
        var grid = document.Sweep!;
        if (
            document.Study.Output.Tensors
            || grid.Axes.SelectMany(axis => axis.Paths).Any(path => path.IsWithin("output"))
        )
        {
            throw new InputException(
                "output.tensors does not apply to a sweep, which writes only scores. Remove it, or run one cell with --set sweep.cell=0."
            );
        }

        RefuseKeysOfNoCell(document, grid);

        static bool ChoosesFiles(SweepAxis axis) => axis.Paths.Any(CanChooseFiles);
        var inputs = grid.Along(ChoosesFiles);
        var others = SampleFirst(grid.Along(axis => !ChoosesFiles(axis) && !axis.IsSeed));
        List<(int Cell, CellPlan Plan)> sample = [];
        foreach (var input in inputs)
        {
            // A cell that fails may not have reached all its files, so past its share of the sample an input is tried
            // until one passes.
            var opened = false;
            for (var tried = 0; tried < others.Length && (!opened || tried < SampleSize / inputs.Length); tried++)
            {
                sample.Add((input + others[tried], CellPlan.Of(document.Cell(input + others[tried]), files)));
                opened |= sample[^1].Plan.Error is null;
            }
        }

        return Combine(grid, sample);
    }

    /// <summary>
    /// Each cell drops the model's keys that it cannot use, so one that all of them drop would be ignored.
    /// </summary>
    private static void RefuseKeysOfNoCell(StudyDocument document, SweepGrid grid)
    {
        var cells = grid.Along(axis => axis.Paths.Any(path => path.IsWithin("model")));
        var keys = SettingPath
            .AllOf(document.Analysis.StudyType)
            .Where(path => path.IsWithin("model") && !path.Last.IsTable);

        // A swept key differs from its default in the first cell or the last.
        foreach (
            var written in new[] { cells[0], cells[^1] }.Select(cell =>
                SettingBinder.Apply(document.Study, grid.Assignments(cell))
            )
        )
        {
            var unused = keys.Select(path => path.Key)
                .Where(key => written.IsSet(key) && !cells.Any(cell => document.Cell(cell).Study.IsSet(key)));
            written.RefuseIfSet("applies to no cell of this sweep", [.. unused]);
        }
    }

    private static StudyPlan Combine(SweepGrid grid, List<(int Cell, CellPlan Plan)> sample)
    {
        CellPlan[] plans = [.. sample.Select(cell => cell.Plan).Where(cell => cell.Error is null)];
        (int Cell, InputException Error)[] failures =
        [
            .. sample.Where(cell => cell.Plan.Error is not null).Select(cell => (cell.Cell, cell.Plan.Error!)),
        ];
        var largest = plans.MaxBy(cell => cell.Plan!.MemoryBytes) ?? throw failures[0].Error;
        var axes = string.Join(
            " x ",
            grid.Axes.Select(axis =>
                axis is CaseAxis
                    ? Words.Count(axis.Count, "case")
                    : $"{Words.Count(axis.Count, "value")} of {axis.Paths[0].Key}"
            )
        );
        var dataSets = grid
            .Axes.Where(axis => axis.Paths.Any(path => SweepData.DependsOn(path, largest.Paths.Length == 0)))
            .Aggregate(1.0, (product, axis) => product * axis.Count);
        return new StudyPlan(
            largest.Plan!.Tensors,
            [
                $"a sweep of {Words.Count(grid.Count, "cell")}: {axes}",
                .. largest.Plan.Tasks.Select(task => $"in its largest cell: {task}"),
            ],
            largest.Plan.MemoryBytes,
            (long)(RowBytes * grid.Count + dataSets * plans.Average(cell => cell.IsSmall ? 0.0 : cell.Plan!.DiskBytes)),
            [
                .. plans.SelectMany(cell => cell.Plan!.Warnings).Distinct().Take(SweepScores.MostWarnings),
                .. failures
                    .Take(1)
                    .Select(first =>
                        Invariant(
                            $"{failures.Length} of the {sample.Count} cells checked will fail. Cell {first.Cell}: "
                        ) + first.Error.Message
                    ),
            ]
        );
    }

    // Which files are read can depend on any key beside a path, such as a BIDS filter, unless that key is a
    // measurement.
    private static bool CanChooseFiles(SettingPath path) =>
        path.Last.Rules.IsPath
        || (
            path.Steps[0].IsTable
            && path.Last.Type != typeof(double)
            && path.Last.Type != typeof(Interval)
            && SettingPath.AllOf(path.Steps[0].Type).Any(inner => inner.Last.Rules.IsPath)
        );

    // The two ends, where the largest cell usually is; steps of a large prime, which do not fall in with any axis; then
    // the rest.
    private static int[] SampleFirst(int[] cells) =>
        [
            .. Enumerable
                .Range(0, SampleSize)
                .Select(index => cells[index * 2_654_435_761L % cells.Length])
                .Prepend(cells[^1])
                .Prepend(cells[0])
                .Concat(cells)
                .Distinct(),
        ];
}
