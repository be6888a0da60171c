using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tables;

/// <summary>
/// A recording as a text table: a row for each sample, a column for each channel, and perhaps one of times.
/// </summary>
internal static class SignalTable
{
    /// <summary>Times that start within this many samples of 0 count from the first row, as 0 or as 1.</summary>
    private const double UnshiftedSamples = 1.5;

    /// <summary>How far a given rate may be from that of the times, as a share of it.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>The clock of the computer that received a headset's stream, as Muse's exports have it.</summary>
    private const string Stamps = "timestamps";

    /// <summary>The most that such a clock differs from the headset's, as a fraction of the rate.</summary>
    private const double ClockDrift = 0.002;

    /// <summary>
    /// Samples arrive in packets, so a stamp may be this many seconds off. More means that some were lost.
    /// </summary>
    private const double StampJitter = 0.25;

    public static RecordingContent Read(IFileSource files, string path, double? rate)
    {
        var table = TextTable.Read(files, path, [.. StimulusTable.TimeNames, Stamps]);
        var stamps = table.Find(Stamps);
        var time = table.Find([.. StimulusTable.TimeNames, "t"]);
        var counter = table.Find("sample", "samples", "index", "sample_index");
        int[] columns = [.. table.DataColumns().Except([time, counter])];
        if (columns.Length == 0 || table.RowCount < Math.Max(2, table.HasHeader ? 0 : columns.Length))
        {
            throw table.Error(
                $"its numbers are {table.RowCount} x {columns.Length}.",
                $"Give a row for each sample and a column for each channel."
            );
        }

        var samples = SampleReaders.FromRows(table.Numbers(columns, allowMissing: true));
        var times = time < 0 ? null : table.Seconds(time);
        var isStamped = times is null && rate is null && columns.Contains(stamps);
        var found = isStamped ? RateOfStamps(table, table.Seconds(stamps)) : RateOf(table, times, rate);
        List<string> shifted = [];
        var startsAtZero = times is null || Math.Abs(times[0]) * found < UnshiftedSamples;
        if (!startsAtZero)
        {
            shifted.Add(
                FormattableString.Invariant(
                    $"its times start at {times![0]} s, but events and settings count from its first row, as 0 s."
                )
            );
        }

        return new RecordingContent(
            path,
            "text table",
            [
                .. columns.Select(column =>
                    Describe(table, column) with
                    {
                        Kind = KindOf(table.Columns[column], column == stamps),
                    }
                ),
            ],
            found,
            table.RowCount,
            samples
        )
        {
            Warnings = [.. table.LeftOut([time, counter, .. columns]), .. shifted],
        };
    }

    /// <summary>Brackets after a name hold its unit only if that is a voltage: "T7 (T3)" is a name.</summary>
    private static ChannelHeader Describe(TextTable table, int column)
    {
        var (name, unit) = TableHeader.SplitUnit(table.Columns[column]);
        if (ChannelRules.Microvolts(unit) is not null)
        {
            return new ChannelHeader(name, unit);
        }

        return new ChannelHeader(table.Columns[column], unit.Length > 0 ? "" : table.Unit(column));
    }

    /// <summary>A Muse's "Right AUX" and "Left AUX" are sockets, usually with no electrode in them.</summary>
    private static ChannelKind? KindOf(string name, bool isClock) =>
        isClock || TableHeader.Key(name) is "RIGHTAUX" or "LEFTAUX" ? ChannelKind.Other : null;

    /// <summary>The nominal rate, which unlike the measured one is the same for all of a headset's runs.</summary>
    private static double RateOfStamps(TextTable table, double[] stamps)
    {
        var step = (stamps[^1] - stamps[0]) / (stamps.Length - 1);
        var (worst, offset) = stamps
            .Select((stamp, row) => Math.Abs(stamp - stamps[0] - row * step))
            .Index()
            .MaxBy(row => row.Item);
        if (!(step > 0) || offset > StampJitter)
        {
            throw table.Error(
                worst,
                $"its timestamps are uneven, as when samples are lost. Set input.rate to take the rows as they are."
            );
        }

        var whole = Math.Round(1 / step);
        return Math.Abs(whole * step - 1) < ClockDrift ? whole : 1 / step;
    }

    private static double RateOf(TextTable table, double[]? times, double? given)
    {
        if (times is null)
        {
            return given
                ?? throw table.Error(
                    $"it has no column named \"time\", so its sampling rate is unknown.",
                    $"Add one in seconds, or set input.rate."
                );
        }

        var step = (times[^1] - times[0]) / (times.Length - 1);
        if (given is { } rate)
        {
            return Math.Abs(rate * step - 1) < RateTolerance
                ? rate
                : throw table.Error(
                    $"its times give {1 / step:G6} Hz and input.rate is {rate}.",
                    $"Correct one of them; a column in milliseconds is named \"time (ms)\"."
                );
        }

        var jitter = 0.0;
        for (var row = 1; row < times.Length; row++)
        {
            var error = Math.Abs(times[row] - times[row - 1] - step);
            jitter =
                error < 0.5 * step
                    ? Math.Max(jitter, error)
                    : throw table.Error(
                        row,
                        $"the time goes from {times[row - 1]} to {times[row]}, where the mean step is {step:G4}.",
                        $"Space the rows evenly, or set input.rate."
                    );
        }

        // Times are rounded, so a whole rate that fits them as well as they fit each other is the true one.
        var whole = Math.Round(1 / step);
        var drift = Math.Abs(1 / whole - step) * (times.Length - 1);
        return drift <= 2 * jitter + 1e-6 * step ? whole : 1 / step;
    }
}
