namespace Polyad.Analyses.Sweeps;

/// <summary>The rows of a sweep, kept as a column for each score. NaN stands where a cell has no such score.</summary>
internal sealed class SweepScores(int cells)
{
    public const int MostWarnings = 20;

    private readonly Dictionary<string, (double[] Values, (int Cell, int Place) First)> columns = [];
    private readonly List<string> warnings = [];

    public double[] FitSeconds { get; } = new double[cells];

    /// <summary>Null for a cell that did not fail.</summary>
    public string?[] Causes { get; } = new string?[cells];

    public int RecordedCount { get; private set; }

    public int FailedCount { get; private set; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>In the order in which the cells name them, whatever the order in which the cells ended.</summary>
    public (string Name, double[] Values)[] Columns() =>
        [.. columns.OrderBy(column => column.Value.First).Select(column => (column.Key, column.Value.Values))];

    public void Add(int cell, CellRow row)
    {
        FitSeconds[cell] = row.FitSeconds;
        Causes[cell] = row.Cause;
        RecordedCount++;
        FailedCount += row.Cause is null ? 0 : 1;
        foreach (var (place, (name, score)) in row.Scores.Index())
        {
            var column = columns.TryGetValue(name, out var known)
                ? known
                : ([.. Enumerable.Repeat(double.NaN, cells)], (cell, place));
            column.Values[cell] = double.IsFinite(score) ? score : double.NaN;
            columns[name] = (column.Values, column.First.Cell <= cell ? column.First : (cell, place));
        }
    }

    public void Warn(IEnumerable<string> more) =>
        warnings.AddRange([.. more.Except(warnings).Take(MostWarnings - warnings.Count)]);
}
