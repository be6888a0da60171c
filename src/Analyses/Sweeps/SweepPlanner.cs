using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using static System.FormattableString;

namespace Polyad.Analyses.Sweeps;

/// <summary>Plans a sweep from a sample of its cells, with at least one for each distinct input so that all files are opened.</summary>
internal static class SweepPlanner
{
    private const int SampleSize = 64, MostWarnings = 20;

    public static StudyPlan Plan(StudyDocument document, IFileSource files)
    {
        var grid = document.Sweep!;
        if (document.Study.Output.Tensors || grid.Axes.SelectMany(axis => axis.Paths).Any(path => path.IsWithin("output")))
        {
            throw new InputException("output.tensors does not apply to a sweep, which writes only scores. Remove it, or run one cell with --set sweep.cell=0.");
        }

        bool ChoosesFiles(SweepAxis axis) => axis.Paths.Any(CanChooseFiles);
        var (inputs, others) = (grid.Along(ChoosesFiles), grid.Along(axis => !ChoosesFiles(axis) && !axis.IsSeed));
        List<(int Cell, StudyPlan Plan)> plans = [];
        List<(int Cell, InputException Error)> failures = [];
        foreach (var input in inputs)
        {
            var (tried, before) = (0, plans.Count);

            // Past its share of the sample, an input is tried only until one of its cells has opened its files.
            foreach (var other in Spread(others).TakeWhile(_ => tried++ < SampleSize / inputs.Length || plans.Count == before))
            {
                try
                {
                    plans.Add((input + other, document.Cell(input + other).Plan(files)));
                }
                catch (InputException error)
                {
                    failures.Add((input + other, error));
                }
            }
        }

        return plans.Count > 0 ? Combine(grid, plans, failures) : throw new InputException($"{failures[0].Error.Message} (No cell of the sweep can run.)", failures[0].Error);
    }

    private static StudyPlan Combine(SweepGrid grid, List<(int Cell, StudyPlan Plan)> plans, List<(int Cell, InputException Error)> failures)
    {
        var largest = plans.MaxBy(planned => planned.Plan.MemoryBytes).Plan;
        var axes = string.Join(" x ", grid.Axes.Select(axis => Invariant($"{axis.Count:N0} {(axis is CaseAxis ? CaseAxis.Key : "of " + axis.Paths[0].Key)}")));
        var disk = plans.DistinctBy(planned => SweepData.KeyOf(grid, planned.Cell, simulated: false)).Sum(planned => planned.Plan.DiskBytes);
        return new StudyPlan(
            largest.Tensors,
            [Invariant($"a sweep of {grid.Count:N0} cells ({axes})"), .. largest.Tasks.Select(task => $"in the largest cell checked: {task}")],
            largest.MemoryBytes,
            disk,
            [
                .. plans.SelectMany(planned => planned.Plan.Warnings).Distinct().Take(MostWarnings),
                .. failures.Take(1).Select(first => Invariant(
                    $"{failures.Count} of the {failures.Count + plans.Count} cells checked will fail. Cell {first.Cell}: {first.Error.Message}")),
            ]);
    }

    // Which files are read can depend on any key beside a path, such as a BIDS filter, unless that key is a measurement.
    private static bool CanChooseFiles(SettingPath path) =>
        path.Last.Rules.IsPath || (path.Steps[0].IsTable && path.Last.Type != typeof(double) && path.Last.Type != typeof(Interval)
            && SettingPath.AllOf(path.Steps[0].Type).Any(inner => inner.Last.Rules.IsPath));

    // Steps of a prime that divides no count reach every cell, and do not fall in step with an axis.
    private static IEnumerable<int> Spread(int[] cells) => cells.Length <= SampleSize
        ? cells
        : Enumerable.Range(0, SampleSize - 1).Select(index => cells[index * 2_654_435_761L % cells.Length]).Append(cells[^1]).Distinct();
}
