using Polyad.Formats.Sources;

namespace Polyad.Formats.Tables;

/// <summary>Features of a stimulus over time. Columns with no number in them are notes, and are passed over.</summary>
/// <param name="Times">In seconds, rising.</param>
/// <param name="Features">One array for each name, with a value for each time.</param>
internal sealed record StimulusTable(double[] Times, string[] Names, double[][] Features)
{
    public static readonly string[] TimeNames = ["time", "times", "seconds", "timestamp"];

    public string[] Warnings { get; init; } = [];

    /// <summary>By its exact name, or else in another case, as one subject's table may have it.</summary>
    public double[] Feature(string name) =>
        Features[
            Array.IndexOf(Names, name) is >= 0 and var exact
                ? exact
                : Array.FindIndex(Names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
        ];

    public static StimulusTable Read(IFileSource files, string path)
    {
        var table = TextTable.Read(files, path, TimeNames);
        var time = table.Require([.. TimeNames, "t", "onset"]);
        int[] features = [.. table.DataColumns().Where(column => column != time)];
        if (features.Length == 0 || table.RowCount < 2)
        {
            throw table.Error(
                $"it needs two rows or more, with a column of numbers beside \"time\". Add a column for each feature."
            );
        }

        var uses = features.CountBy(column => table.Columns[column]);
        if (uses.FirstOrDefault(name => name.Value > 1 || name.Key.Length == 0).Key is { } repeated)
        {
            throw table.Error(
                $"the column name {FileErrors.Quote(repeated)} is empty or used twice.",
                $"Give each feature a name of its own."
            );
        }

        var times = table.Seconds(time);
        for (var row = 1; row < times.Length; row++)
        {
            if (times[row] <= times[row - 1])
            {
                throw table.Error(
                    row,
                    $"the time {times[row]} does not come after {times[row - 1]}.",
                    $"Sort the rows by time, with each time once."
                );
            }
        }

        return new StimulusTable(times, [.. features.Select(column => table.Columns[column])], table.Numbers(features))
        {
            Warnings = [.. table.LeftOut([time, .. features]).Select(warning => $"{path}: {warning}")],
        };
    }
}
