using Polyad.Numerics;
using Polyad.Numerics.Threading;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Sweeps;

/// <summary>
/// Runs the cells of a sweep that have no row yet, a bounded number at a time. A large cell is a workflow whose tasks
/// spread over the silos; small ones go to workers in batches. How cells are batched follows the clock, and never
/// changes a row.
/// </summary>
internal sealed class SweepRun
{
    public const string Stage = "Running the sweep's cells";

    private const double BatchSeconds = 1;
    private const int LargestBatch = 500;
    private const int LongestGroup = 16;

    private readonly StudyDocument document;
    private readonly SweepGrid grid;
    private readonly Job job;
    private readonly SweepScores scores;
    private readonly Action<double> report;
    private readonly Dictionary<int, CellPlan> plans = [];
    private readonly List<Task<(int[] Cells, BatchRows Result)>> running = [];
    private readonly List<(int Index, int Group, SweepCell Cell, long Bytes)> waiting = [];
    private readonly string attempt = Guid.NewGuid().ToString("N");
    private int batchSize = 1;

    private SweepRun(StudyDocument document, Job job)
    {
        this.document = document;
        grid = document.Sweep!;
        this.job = job;
        scores = new SweepScores(grid.Count);
        report = job.Progress.Begin(Stage, grid.Count);
    }

    public static async Task<SweepScores> RunAsync(StudyDocument document, Job job, InputFile[] inputs)
    {
        var run = new SweepRun(document, job);
        try
        {
            await run.RunCellsAsync(simulated: inputs.Length == 0);
        }
        finally
        {
            // Whatever stops the sweep, no cell goes on behind it.
            await Task.WhenAny(Task.WhenAll(run.running));
        }

        if (run.scores.FailedCount > 0)
        {
            RefuseChanged(inputs, job);
        }

        return run.scores.FailedCount < run.grid.Count
            ? run.scores
            : throw new InputException($"Every cell of the sweep failed. The first: {run.scores.Causes[0]}");
    }

    /// <summary>
    /// An input that changed during the run is no fault of the cells that read it, and ends a sweep as it would a
    /// single study. The store refuses to open it.
    /// </summary>
    private static void RefuseChanged(InputFile[] inputs, Job job)
    {
        foreach (var input in inputs)
        {
            job.Files.Open(input.Path).Dispose();
        }
    }

    /// <param name="simulated">Whether the seed makes the data.</param>
    private async Task RunCellsAsync(bool simulated)
    {
        foreach (
            var (group, cells) in Enumerable
                .Range(0, grid.Count)
                .GroupBy(cell => SweepData.KeyOf(grid, cell, simulated))
                .Index()
        )
        {
            foreach (var index in cells)
            {
                Parallelism.ThrowIfCancelled();
                await StartAsync(index, group);
            }
        }

        await SendWaitingAsync();
        await WaitUntilFewerThanAsync(1);
    }

    private async Task StartAsync(int index, int group)
    {
        var study = document.Cell(index);
        var plan = PlanOf(index, study);
        var cell = plan.Error is null ? new SweepCell(study.Identity(), job.Files.Pin(plan.Paths)) : null;
        if ((cell is null ? CellRow.Failed(plan.Error!) : cell.Recall(job.Store, job.Revisions)) is { } known)
        {
            Record(index, known);
        }
        else if (plan.IsSmall)
        {
            // A batch ends between groups where it can, so that their tensors are made once.
            var withinGroup = waiting.Count > 0 && waiting[^1].Group == group;
            if (waiting.Count >= (withinGroup ? Math.Max(batchSize, LongestGroup) : batchSize))
            {
                await SendWaitingAsync();
            }

            waiting.Add((index, group, cell!, plan.Plan!.MemoryBytes));
        }
        else
        {
            await LaunchAsync([index], async () =>
                new BatchRows([await cell!.RunAsync(job.Scope(), job.Store)], double.NaN)
            );
        }
    }

    // The seed changes no plan, so a Monte Carlo study is planned once for each of its settings.
    private CellPlan PlanOf(int index, StudyDocument study)
    {
        var first = grid.WithFirstSeed(index);
        if (!plans.TryGetValue(first, out var plan))
        {
            plan = CellPlan.Of(study, job.Files);
            scores.Warn(plan.Plan?.Warnings ?? []);
            if (grid.Axes.Any(axis => axis.IsSeed))
            {
                plans[first] = plan;
            }
        }

        return plan;
    }

    private async Task SendWaitingAsync()
    {
        if (waiting.Count > 0)
        {
            var batch = new CellBatch(
                [.. waiting.GroupBy(cell => cell.Group, cell => cell.Cell).Select(cells => cells.ToArray())],
                waiting.Max(cell => cell.Bytes)
            )
            {
                Attempt = attempt,
            };
            await LaunchAsync([.. waiting.Select(cell => cell.Index)], () => RunBatchAsync(batch));
            waiting.Clear();
        }
    }

    private async Task<BatchRows> RunBatchAsync(CellBatch batch)
    {
        try
        {
            return await job.Scope().RunAsync(batch);
        }
        catch (Exception error) when (CellRow.IsFailure(error))
        {
            return new BatchRows(
                [
                    .. batch
                        .Groups.SelectMany(cells => cells)
                        .Select(cell => cell.Recall(job.Store, job.Revisions) ?? CellRow.Failed(error)),
                ],
                double.NaN
            );
        }
    }

    // Twice the capacity, so that a worker that ends a task finds the next one ready.
    private async Task LaunchAsync(int[] cells, Func<Task<BatchRows>> start)
    {
        async Task<(int[], BatchRows)> Run() => (cells, await start());
        await WaitUntilFewerThanAsync(2 * Math.Max(job.Capacity, 1));
        running.Add(Run());
    }

    private async Task WaitUntilFewerThanAsync(int limit)
    {
        while (running.Count >= limit || running.Any(task => task.IsCompleted))
        {
            var ended = await Task.WhenAny(running);
            running.Remove(ended);
            var (cells, (rows, seconds)) = await ended;
            foreach (var (index, row) in cells.Zip(rows))
            {
                Record(index, row);
            }

            if (seconds > 0)
            {
                batchSize = (int)
                    Math.Clamp(BatchSeconds * cells.Length / seconds, 1, Math.Min(4 * cells.Length, LargestBatch));
            }
        }
    }

    private void Record(int index, CellRow row)
    {
        scores.Add(index, row);
        report(scores.RecordedCount);
    }
}
