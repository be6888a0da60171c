using System.Text.RegularExpressions;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Tables;

/// <summary>
/// A recording as a table: a row for each sample, a column for each channel, and perhaps one of times. The exports of
/// OpenBCI, Muse and Emotiv headsets are such tables.
/// </summary>
internal static partial class SignalTable
{
    private const string Format = "text table";

    /// <summary>Times that start within this many samples of 0 count from the first row, as 0 or as 1.</summary>
    private const double UnshiftedSamples = 1.5;

    public static RecordingContent Read(IFileSource files, string path, double? rate)
    {
        var table = TextTable.Read(files, path, [.. StimulusTable.TimeNames, "timestamps"]);
        var time = table.Find(TimeColumn.Names);
        var counter = table.Find("sample", "samples", "index", "sample_index");
        int[] columns = [.. table.DataColumns().Except([time, counter])];
        if (columns.Length == 0 || table.RowCount < Math.Max(2, table.HasHeader ? 0 : columns.Length))
        {
            throw TooFew(table, table.RowCount, columns.Length);
        }

        var values = table.Numbers(columns, allowMissing: true);
        var notes = table.Find("elements");
        var texts = notes < 0 || columns.Contains(notes) ? null : table.Texts(notes);

        // Mind Monitor gives each blink or marker a row of its own, with a time and no sample.
        bool IsNote(int row) => texts?[row].Length > 0 && values.All(column => double.IsNaN(column[row]));
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !IsNote(row))];
        double[] Kept(double[] column) => rows.Length == column.Length ? column : [.. rows.Select(row => column[row])];
        if (rows.Length < 2)
        {
            throw TooFew(table, rows.Length, columns.Length);
        }

        List<string> warnings = [.. table.LeftOut([time, counter, notes, .. columns])];
        var known = rate ?? StatedRate(table);
        var times = time < 0 ? null : TimeColumn.Read(table, time, known, warnings);
        var (found, segments) = times is null
            ? (known ?? throw NoRate(table), [new Segment(0, rows.Length, 0)])
            : Timing(table, times with { Seconds = Kept(times.Seconds) }, rate, rows, warnings);

        ChannelHeader[] channels = [.. columns.Select(column => Describe(table, column))];
        var samples = SampleReaders.FromRows([.. values.Select(Kept)]);
        return new RecordingContent(path, Format, channels, found, rows.Length, samples)
        {
            Segments = segments,
            Events = texts is null ? [] : [.. NoteEvents(texts, rows, segments, found)],
            Warnings = warnings,
        };
    }

    /// <summary>Each at the sample of its own row, or else of the next.</summary>
    private static IEnumerable<RecordedEvent> NoteEvents(string[] texts, int[] rows, Segment[] segments, double rate) =>
        from note in texts.Index()
        where note.Item.Length > 0
        let place = Array.BinarySearch(rows, note.Index)
        let sample = place >= 0 ? place : ~place
        let segment = segments.Last(segment => segment.Start <= sample)
        select new RecordedEvent(segment.Time + (sample - segment.Start) / rate, 0, note.Item);

    /// <summary>Brackets after a name hold its unit only if they hold a known one: "T7 (T3)" is a name.</summary>
    private static ChannelHeader Describe(TextTable table, int column)
    {
        if (!table.HasHeader && OpenBci().IsMatch(table.Preamble))
        {
            return OfOpenBci(table, column);
        }

        var (name, unit) = TableHeader.SplitUnit(table.Columns[column]);
        if (ChannelRules.Microvolts(unit) is not null)
        {
            return new ChannelHeader(name, unit);
        }

        var isSensor = SensorUnit().IsMatch(table.Unit(column));
        return new ChannelHeader(
            table.Columns[column],
            unit.Length > 0 ? "" : table.Unit(column),
            isSensor ? ChannelKind.Other : null
        );
    }

    /// <summary>
    /// Before version 5, its program wrote no names: a counter, the channels, then acceleration and times.
    /// </summary>
    private static ChannelHeader OfOpenBci(TextTable table, int column)
    {
        var count = HeaderNumber.Parse(ChannelCount().Match(table.Preamble).Groups[1].Value);
        var isSignal = column > 0 && column <= (count > 0 ? count : 8);
        return new ChannelHeader(isSignal ? Invariant($"EXG Channel {column - 1}") : Invariant($"Other {column}"));
    }

    private static double? StatedRate(TextTable table) =>
        HeaderNumber.Parse(RateNote().Match(table.Preamble).Groups[1].Value) is > 0 and var rate ? rate : null;

    /// <param name="rows">For each time, its row in the table.</param>
    private static (double Rate, Segment[] Segments) Timing(
        TextTable table,
        TimeColumn times,
        double? given,
        int[] rows,
        List<string> warnings
    )
    {
        var clock = new SampleClock(times.Seconds, times.IsWallClock);
        if (given is { } wanted && !clock.Fits(wanted))
        {
            throw table.Error(
                $"its times give {1 / clock.Step:G6} Hz and input.rate is {wanted}.",
                $"Correct one of them; a column in milliseconds is named \"time (ms)\"."
            );
        }

        var known = given ?? (StatedRate(table) is { } stated && clock.Fits(stated) ? stated : null);
        if (known is null && !clock.IsUsable)
        {
            throw table.Error(
                rows[clock.OddestRow()],
                $"its times are uneven, most of all here, where the mean step is {clock.Step:G4} s.",
                $"Space the rows evenly, or set input.rate."
            );
        }

        var rate = known ?? clock.Rate();
        if (Math.Abs(times.Seconds[0]) * rate >= UnshiftedSamples && !times.IsWallClock)
        {
            warnings.Add(
                Invariant($"its times start at {times.Seconds[0]} s, ")
                    + "but events and settings count from its first row, as 0 s."
            );
        }

        return (rate, clock.Segments(rate, warnings));
    }

    private static InputException NoRate(TextTable table) =>
        table.Error(
            $"it has no column named \"time\", so its sampling rate is unknown.",
            $"Add one in seconds, or set input.rate."
        );

    private static InputException TooFew(TextTable table, int rows, int columns) =>
        table.Error(
            $"its numbers are {rows} x {columns}.",
            $"Give a row for each sample and a column for each channel."
        );

    /// <summary>
    /// OpenBCI's "%Sample Rate = 250 Hz", and Emotiv's "sampling rate:eeg_128;mot_64" or "sampling:128".
    /// </summary>
    [GeneratedRegex(
        @"\bsampl(?:e[ _]?rate|ing(?:[ _]?(?:rate|frequency))?) ?[=:] ?"
            + @"(?:eeg_)?([0-9]+(?:\.[0-9]+)?)(?! ?(?:k|ms)|[0-9.])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RateNote();

    [GeneratedRegex("^%OpenBCI")]
    private static partial Regex OpenBci();

    [GeneratedRegex("%Number of channels = ([0-9]+)")]
    private static partial Regex ChannelCount();

    [GeneratedRegex(
        @"^(%|m?g|m/s\^?[2²]|(deg|°|rad)/s|(deg|°) ?c|bpm|hz|k?(ohms?|Ω)|lux|mmhg|[uµμ]s|m?s|samples?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SensorUnit();
}
