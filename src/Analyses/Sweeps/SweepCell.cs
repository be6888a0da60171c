using Polyad.Analyses.Storage;
using Polyad.Analyses.Studies;
using Polyad.Analyses.Workflows;
using Polyad.Numerics;

namespace Polyad.Analyses.Sweeps;

/// <summary>All that is kept of a cell.</summary>
/// <param name="Cause">Why it failed; null if it did not.</param>
internal sealed record CellRow(OrderedDictionary<string, double> Scores, double FitSeconds, string? Cause)
{
    public static CellRow Failed(Exception error) =>
        new([], double.NaN, error is InputException ? error.Message : $"The task failed: {error.Message}");

    /// <summary>
    /// Whether the cell is at fault, rather than the job or the machine, which would fail the other cells too.
    /// </summary>
    public static bool IsFailure(Exception error) =>
        error
            is not (
                OperationCanceledException
                or JobAbandonedException
                or StoreDamagedException
                or IOException
                or UnauthorizedAccessException
            );
}

/// <summary>
/// All that decides a cell's row, and nothing of the grid around it, so that a wider grid finds the row again.
/// </summary>
/// <param name="Study">Its resolved study file.</param>
internal sealed record SweepCell(string Study, InputFile[] Inputs)
{
    public CellRow? Recall(IStore store) => store.Recall<CellRow>(ValueCodec.NameOf(this));

    /// <summary>Runs it as a study of its own. A failure is not remembered, as its cause may pass.</summary>
    /// <param name="rows">Where the row is remembered, which need not be where the job keeps its tensors.</param>
    public async Task<CellRow> RunAsync(Job job, IStore rows)
    {
        CellRow row;
        try
        {
            var document = StudyDocument.Parse(Study, "the cell's study", []);
            row = new CellRow((await document.Analysis.RunAsync(document.Study, job)).Scores, job.FitSeconds, null);
        }
        catch (Exception error) when (CellRow.IsFailure(error))
        {
            return CellRow.Failed(error);
        }

        rows.Remember(ValueCodec.NameOf(this), row);
        return row;
    }
}
