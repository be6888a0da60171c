using Polyad.Formats.Events;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tables;

/// <summary>A table of events: onset, optionally duration or end, and a label.</summary>
internal static class EventTable
{
    private const string Unlabelled = "event";

    private static readonly string[] Onset = ["onset", "onset_time", "start", "start_time", "time"];
    private static readonly string[] Owner = ["subject", "subject_id", "participant", "participant_id", "recording"];
    private static readonly string[] End = ["end", "end_time", "offset", "stop"];
    private static readonly string[] Label =
    [
        "label",
        "trial_type",
        "description",
        "event",
        "event_type",
        "type",
        "condition",
        "name",
        "value",
        "code",
        "trigger",
        "marker",
    ];

    /// <param name="isBids">BIDS allows n/a for an onset and any further columns, and a file with no events.</param>
    /// <param name="labelColumn">The column of labels, in place of the usual ones.</param>
    public static RecordedEvent[] Read(IFileSource files, string path, bool isBids = false, string? labelColumn = null)
    {
        isBids |= FileFormats.IsBidsTable(path);
        var table = TextTable.Read(files, path, [.. Onset, "duration", "label", "trial_type"]);
        var onset = table.Require(Onset);
        var duration = table.Find("duration");
        var end = duration < 0 ? table.Find(End) : -1;
        Limits.Check(path, table.RowCount, Limits.Events, "events");
        if (table.RowCount == 0 && !isBids)
        {
            throw table.Error($"it has no rows below its column names. Add a row for each event.");
        }

        var onsets = table.Seconds(onset, allowMissing: isBids);
        var durations = (duration, end) switch
        {
            (>= 0, _) => table.Seconds(duration, allowMissing: true),
            (_, >= 0) => [.. table.Seconds(end, allowMissing: true).Zip(onsets, (to, from) => to - from)],
            _ => new double[onsets.Length],
        };
        if (!isBids && Array.FindIndex(durations, length => length < 0) is >= 0 and var backwards)
        {
            throw table.Error(backwards, $"the event ends before it starts. Correct its duration.");
        }

        if (!isBids)
        {
            CheckUnambiguous(table, onset, Math.Max(duration, end), durations);
        }

        var columns = labelColumn is null
            ? LabelColumns(table, [onset, duration, end], isBids)
            : NamedColumns(table, isBids);
        string[][] labels = [.. columns.Select(table.Labels)];
        var chosen = labelColumn is null || table.RowCount == 0 ? null : table.Labels(table.Chosen(labelColumn));
        string LabelOf(int row)
        {
            var usual = labels.Select(column => column[row]).FirstOrDefault(label => label.Length > 0, Unlabelled);

            // A span marked bad and a break stay what they are, whichever column names the conditions.
            var isNote = usual.StartsWith("bad", StringComparison.OrdinalIgnoreCase) || BreakMarks.IsMark(usual);
            return chosen is null || chosen[row].Length == 0 || isNote ? usual : chosen[row];
        }

        return
        [
            .. Enumerable
                .Range(0, onsets.Length)
                .Where(row => !double.IsNaN(onsets[row]))
                .Select(row => new RecordedEvent(onsets[row], durations[row] > 0 ? durations[row] : 0, LabelOf(row)))
                .OrderBy(item => item.Onset),
        ];
    }

    private static void CheckUnambiguous(TextTable table, int onset, int length, double[] durations)
    {
        if (
            length >= 0
            && table.Unit(length).Length == 0
            && table.Unit(onset) is ['m' or 'M', ..] unit
            && durations.Any(seconds => seconds > 0)
        )
        {
            var name = table.Columns[length];
            throw table.Error(
                $"its onsets are in {unit}, and {FileErrors.Quote(name)} has no unit.",
                $"Name it \"{name} ({unit})\" or \"{name} (s)\"."
            );
        }

        if (
            table.Find(Owner) is >= 0 and var owner
            && table.Labels(owner).Where(name => name.Length > 0).Distinct().Count() > 1
        )
        {
            throw table.Error(
                $"column {FileErrors.Quote(table.Columns[owner])} has several values,",
                $"but all events would go to one recording. Give each its own table."
            );
        }
    }

    /// <summary>In order of preference: a row whose first is empty takes its label from the next.</summary>
    private static int[] NamedColumns(TextTable table, bool isBids) =>
        [
            .. Label
                .OrderBy(name => !(isBids && name is "trial_type" or "value"))
                .Select(name => table.Find(name))
                .Where(column => column >= 0),
        ];

    /// <summary>The named ones, or else the only other column.</summary>
    private static int[] LabelColumns(TextTable table, int[] taken, bool isBids)
    {
        var named = NamedColumns(table, isBids);
        int[] others =
        [
            .. Enumerable.Range(0, table.Columns.Count).Except(taken).Where(column => table.Columns[column].Length > 0),
        ];
        if (named.Length > 0 || isBids)
        {
            return named;
        }

        return others.Length <= 1 ? others : [table.Require(Label)];
    }
}
