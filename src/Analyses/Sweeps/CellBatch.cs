using System.Diagnostics;
using Polyad.Numerics.Threading;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Sweeps;

internal sealed record BatchRows(CellRow[] Rows, double Seconds);

/// <summary>Small cells, each run whole in one worker. Only their rows reach the store.</summary>
/// <param name="Groups">
/// The cells of a group work on the same tensors, which are made once and dropped with the group.
/// </param>
[Recorded("cell-batch")]
internal sealed record CellBatch(SweepCell[][] Groups, long CellBytes) : Work<BatchRows>
{
    /// <summary>
    /// Differs for each run of a sweep. A batch's record holds its failed rows too, which no later run must find.
    /// </summary>
    public string Attempt { get; init; } = "";

    public override string Stage() => SweepRun.Stage;

    public override long MemoryBytes() => CellBytes;

    public override async Task<BatchRows> RunAsync(WorkContext context)
    {
        var clock = Stopwatch.StartNew();
        List<CellRow> rows = [];
        foreach (var group in Groups)
        {
            var memory = new MemoryStore(context.Store.OpenFile);
            foreach (var cell in group)
            {
                Parallelism.ThrowIfCancelled();
                rows.Add(
                    cell.Recall(context.Store, context.Revisions)
                        ?? await cell.RunAsync(
                            new Job(
                                new InlineRunner(memory, context.Revisions),
                                memory,
                                cell.Inputs,
                                new JobProgress()
                            ),
                            context.Store
                        )
                );
            }
        }

        return new BatchRows([.. rows], clock.Elapsed.TotalSeconds);
    }
}
