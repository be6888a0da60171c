using Polyad.Formats.Variables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Nwb;

/// <summary>The TimeIntervals tables (trials, epochs, invalid_times and a lab's own), whose rows are events.</summary>
internal static class NwbIntervals
{
    private const string InvalidTimes = "invalid_times";

    private static readonly string[] LabelColumns =
    [
        "trial_type",
        "condition",
        "label",
        "labels",
        "type",
        "stimulus",
        "tags",
    ];
    private static readonly string[] TimeColumns = ["id", "start_time", "stop_time", "timeseries"];

    /// <param name="timeOf">From the session's clock to the recording's.</param>
    /// <param name="labelColumn">In the tables that have it, it takes the place of the usual columns.</param>
    public static List<RecordedEvent> Read(string path, Variable root, Func<double, double> timeOf, string? labelColumn)
    {
        List<RecordedEvent> events = [];
        var intervals = root["intervals"];
        if (labelColumn is not null && !Columns(intervals).Contains(labelColumn))
        {
            throw FileErrors.Refused(
                path,
                $"input.label_column is {FileErrors.Quote(labelColumn)}, and its intervals have no such column.",
                $"Choose one of: {FileErrors.List(Columns(intervals).Distinct().Except(TimeColumns))}."
            );
        }

        foreach (var name in intervals.Fields)
        {
            var table = intervals[name];
            var starts = table["start_time"].Numbers();
            var stops = table["stop_time"].Numbers();
            Limits.Check(path, events.Count + starts.Length, Limits.Events, "events");
            var labels = name == InvalidTimes || starts.Length == 0 ? [] : Labels(table, starts.Length, labelColumn);
            for (var row = 0; row < starts.Length; row++)
            {
                if (Math.Abs(starts[row]) < Limits.Seconds)
                {
                    var length = row < stops.Length ? stops[row] - starts[row] : 0;
                    var label = labels.ElementAtOrDefault(row) is { Length: > 0 } own ? own : UsualLabel(name);
                    events.Add(
                        new RecordedEvent(timeOf(starts[row]), length is > 0 and < Limits.Seconds ? length : 0, label)
                    );
                }
            }
        }

        return events;
    }

    private static IEnumerable<string> Columns(Variable intervals) =>
        intervals.Fields.SelectMany(name => intervals[name].Fields);

    private static string UsualLabel(string table) =>
        table switch
        {
            "trials" => "trial",
            "epochs" => "epoch",
            InvalidTimes => "BAD invalid time",
            _ => table,
        };

    /// <summary>
    /// From the named column or one of a usual name, or else from the only column of texts; empty if there is none.
    /// </summary>
    private static string[] Labels(Variable table, int rows, string? named)
    {
        string[] texts = [.. table.Fields.Except(TimeColumns).Where(column => table[column] is ListVariable)];
        var chosen = LabelColumns.Prepend(named).FirstOrDefault(table.Fields.Contains)
            ?? (texts is [var only] ? only : null);
        return chosen is null ? [] : Column(table, chosen, rows);
    }

    /// <summary>A ragged column has a VectorIndex, which says where each row's values end.</summary>
    private static string[] Column(Variable table, string name, int rows)
    {
        var values = table[name].Texts();
        var ends = table[$"{name}_index"].Numbers();
        if (ends.Length != rows)
        {
            return values;
        }

        var joined = new string[rows];
        var start = 0;
        for (var row = 0; row < rows; row++)
        {
            var end = Math.Clamp((int)ends[row], start, values.Length);
            joined[row] = string.Join('/', values[start..end]);
            start = end;
        }

        return joined;
    }
}
