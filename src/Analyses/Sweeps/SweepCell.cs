using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Sweeps;

/// <summary>All that is kept of a cell.</summary>
/// <param name="Cause">Why it failed; null if it did not.</param>
internal sealed record CellRow(OrderedDictionary<string, double> Scores, double FitSeconds, string? Cause)
{
    /// <summary>
    /// The revision of each kind of work behind the scores. Null in format 1, where all were the first.
    /// </summary>
    public SortedDictionary<string, int>? RestsOn { get; init; }

    public static CellRow Failed(Exception error) =>
        new([], double.NaN, error is InputException ? error.Message : $"The task failed: {error.Message}");

    /// <summary>
    /// Whether the cell is at fault, rather than the job or the machine, which would fail the other cells too.
    /// </summary>
    public static bool IsFailure(Exception error) =>
        error
            is not (
                OperationCanceledException
                or StoreUnavailableException
                or InputChangedException
                or JobAbandonedException
                or StoreDamagedException
                or IOException
                or UnauthorizedAccessException
            );
}

/// <summary>
/// All that decides a cell's row, and nothing of the grid around it, so that a wider grid finds the row again.
/// </summary>
/// <param name="Study">Its <see cref="StudyDocument.Identity"/>.</param>
[Recorded("sweep-cell")]
internal sealed record SweepCell(string Study, InputFile[] Inputs)
{
    /// <summary>Null if it has not run, or if any work that its scores rest on has been revised since.</summary>
    public CellRow? Recall(IStore store, Revisions revisions) =>
        store.Recall<CellRow>(revisions.NameOf(this)) is { } row && Holds(row, revisions) ? row : null;

    /// <summary>Runs it as a study of its own. A failure is not remembered, as its cause may pass.</summary>
    /// <param name="rows">Where the row is remembered, which need not be where the job keeps its tensors.</param>
    public async Task<CellRow> RunAsync(Job job, IStore rows)
    {
        CellRow row;
        try
        {
            var document = Document();
            job.RelyOn(document.Kind.GetType());
            var scores = await document.Analysis.ScoreAsync(document.Study, job);
            row = new CellRow(scores, job.FitSeconds, null) { RestsOn = job.RestsOn };
        }
        catch (Exception error) when (CellRow.IsFailure(error))
        {
            return CellRow.Failed(error);
        }

        rows.Remember(job.Revisions.NameOf(this), row);
        return row;
    }

    private StudyDocument Document() => AnalysisCatalog.Parse(Study, "the cell's study", []);

    private bool Holds(CellRow row, Revisions revisions)
    {
        if (row.RestsOn is not null)
        {
            return row.RestsOn.All(kind => revisions.Of(kind.Key) == kind.Value);
        }

        // Such a row may rest on anything but another analysis's work.
        var own = Document().Kind.Name + "/";
        return !revisions.Raised.Keys.Any(kind =>
            !kind.Contains('/') || kind.StartsWith(own, StringComparison.Ordinal)
        );
    }
}
