using System.Globalization;
using static System.FormattableString;

namespace Polyad.Formats.Tables;

/// <summary>A recording's column of times: seconds, milliseconds, Unix times, or dates with the time of day.</summary>
/// <param name="IsWallClock">Whether they tell when it was recorded. Such times are never shown.</param>
internal sealed record TimeColumn(double[] Seconds, bool IsWallClock)
{
    public static readonly string[] Names = [.. StimulusTable.TimeNames, "timestamps", "t", "datetime"];

    /// <summary>In seconds since 1970, a day in 1973. No recording is that long.</summary>
    private const double EarliestUnixTime = 1e8;

    private const double LatestUnixTime = 1e10;
    private const double SecondsInADay = 86_400;

    /// <summary>In seconds, a step that is too long for brain signals. In milliseconds it is 5 kHz.</summary>
    private const double ShortestStepInMilliseconds = 0.2;

    private const double LongestStepInMilliseconds = 20;

    private static readonly string[] DateFormats =
    [
        "yyyy-M-d H:mm:ss.FFFFFFFK",
        "yyyy-M-d'T'H:mm:ss.FFFFFFFK",
        "yyyy/M/d H:mm:ss.FFFFFFF",
        "d.M.yyyy H:mm:ss.FFFFFFF",
        "H:mm:ss.FFFFFFF",
    ];

    /// <param name="rate">
    /// The rate that the study or the file states, which tells the unit where the header does not.
    /// </param>
    public static TimeColumn Read(TextTable table, int column, double? rate, List<string> warnings)
    {
        if (table.First(column).Contains(':', StringComparison.Ordinal))
        {
            return new TimeColumn(FromDates(table, column), IsWallClock: true);
        }

        var times = table.Seconds(column);
        var hasUnit = table.Unit(column).Length > 0;
        if (times[0] > EarliestUnixTime && (times[0] < LatestUnixTime || !hasUnit))
        {
            var perSecond = Math.Pow(1000, Math.Floor(Math.Log(times[0] / EarliestUnixTime, 1000)));
            return new TimeColumn([.. times.Select(time => (time - times[0]) / perSecond)], IsWallClock: true);
        }

        var inMilliseconds = !hasUnit && times.Length > 1 && AreMilliseconds(table, column, times, rate, warnings);
        return new TimeColumn(inMilliseconds ? [.. times.Select(time => time / 1000)] : times, IsWallClock: false);
    }

    private static bool AreMilliseconds(
        TextTable table,
        int column,
        double[] times,
        double? rate,
        List<string> warnings
    )
    {
        var step = new SampleClock(times, isWallClock: false).Step;
        if (rate is { } known)
        {
            return Math.Abs(known * step / 1000 - 1) < 0.1;
        }

        if (step is not (>= ShortestStepInMilliseconds and <= LongestStepInMilliseconds))
        {
            return false;
        }

        var name = table.Columns[column];
        if (Math.Abs(step - 1) < 1e-9)
        {
            throw table.Error(
                $"column {FileErrors.Quote(name)} rises by 1, which could be seconds, milliseconds or samples.",
                $"Name it \"{name} (s)\" or \"{name} (ms)\", or for samples name it \"sample\" and set input.rate."
            );
        }

        warnings.Add(
            Invariant($"its times rise by {step:G4} and have no unit, so they were taken as milliseconds. ")
                + $"If they are seconds, name the column \"{name} (s)\"."
        );
        return true;
    }

    /// <summary>Seconds from the first row.</summary>
    private static double[] FromDates(TextTable table, int column)
    {
        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;
        var texts = table.Texts(column);
        var seconds = new double[texts.Length];
        DateTime? first = null;
        var days = 0;
        for (var row = 0; row < texts.Length; row++)
        {
            if (
                !DateTime.TryParseExact(
                    texts[row].Replace(',', '.'),
                    DateFormats,
                    CultureInfo.InvariantCulture,
                    Styles,
                    out var time
                )
            )
            {
                throw table.Error(
                    row,
                    $"its time is not understood. Give seconds, or write it as 2024-01-31 14:05:00.250."
                );
            }

            first ??= time;
            seconds[row] = (time - first.Value).TotalSeconds + days * SecondsInADay;

            // A time of day without its date starts again at midnight.
            if (time.Year == 1 && row > 0 && seconds[row] < seconds[row - 1] - SecondsInADay / 2)
            {
                days++;
                seconds[row] += SecondsInADay;
            }
        }

        return seconds;
    }
}
