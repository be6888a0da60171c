using MathNet.Numerics.Statistics;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Variables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Nwb;

/// <summary>When a series was sampled: from its starting_time at a rate, or at its timestamps.</summary>
/// <param name="TimeOf">From the session's clock to the recording's.</param>
internal sealed record NwbTimes(double Rate, Segment[]? Segments, Func<double, double> TimeOf)
{
    private const int StampsAtOnce = 1 << 14;

    // A break is a shift of the stamps by most of a period, which lasts for some samples.
    private const double BreakPeriods = 0.75;
    private const int BreakWindow = 16;

    /// <summary>A measured rate within this share of a whole number is that number.</summary>
    private const double RateTolerance = 1e-5;

    /// <summary>With more breaks than this share of its samples, a series has no rate.</summary>
    private const double MostBreaks = 0.1;

    public static NwbTimes Read(string path, Variable root, string series, long samples)
    {
        var startingTime = root.Find($"{series}/starting_time");
        if (startingTime.NumberAttribute("rate") is { } rate)
        {
            var start = startingTime.Number is > -Limits.Seconds and < Limits.Seconds and var time ? time : 0;
            return new NwbTimes(rate, null, session => session - start);
        }

        var stamps = (root.Find($"{series}/timestamps") as NumericVariable)?.Data;
        return stamps is { Shape: [> 1] } && stamps.Length == samples
            ? FromStamps(stamps)
            : throw FileErrors.Damaged(path, $"its series has neither a rate nor a time stamp for each sample");
    }

    private static NwbTimes FromStamps(ArrayData stamps)
    {
        var first = Piece(stamps, 0);
        var usualRate = 1 / first.Zip(first.Skip(1), (earlier, later) => later - earlier).Median();
        if (usualRate is not (>= Limits.LowestRate and <= Limits.HighestRate))
        {
            throw Irregular();
        }

        var clock = new StampedClock(stamps.Path, usualRate, BreakPeriods / usualRate, BreakWindow);
        for (var done = 0L; done < stamps.Length; done += StampsAtOnce)
        {
            Array.ForEach(Piece(stamps, done), clock.Add);
        }

        var stretches = clock.Finish(usualRate).Length;
        var measured = clock.MeasuredRate;
        if (stretches - 1 > MostBreaks * stamps.Length || !double.IsNormal(measured))
        {
            throw Irregular();
        }

        var rate = Math.Abs(Math.Round(measured) / measured - 1) < RateTolerance ? Math.Round(measured) : measured;
        return new NwbTimes(rate, clock.Finish(rate), clock.TimeOf);

        Exception Irregular() =>
            FileErrors.Refused(stamps.Path, $"the timestamps of its series are not evenly spaced. Resample it first.");
    }

    private static double[] Piece(ArrayData stamps, long start) =>
        stamps.ReadRange((int)start, (int)Math.Min(StampsAtOnce, stamps.Length - start));
}
