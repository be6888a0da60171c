using MathNet.Numerics.Statistics;

namespace Polyad.Formats.Xdf;

/// <summary>A ClockOffset chunk: at this time on a stream's clock, the recorder's was ahead by this much.</summary>
internal readonly record struct XdfOffset(double CollectionTime, double Value);

/// <summary>
/// Brings a stream's time stamps, in their order, to the recorder's clock. The offsets follow a line until the stream's
/// computer restarts, and then another. Each line is fitted by medians, as a busy network spoils single measurements.
/// </summary>
internal sealed class XdfClock
{
    /// <summary>Clocks drift by less than this many seconds between two measurements, unless one is reset.</summary>
    private const double ResetSeconds = 1;

    private readonly Line[] lines;
    private readonly double period;
    private int current;
    private double previous;

    public XdfClock(XdfStream stream)
    {
        period = stream.Rate > 0 ? 1 / stream.Rate : 0;
        var runs = Runs(stream.ClockOffsets);

        // A lone measurement among others is a faulty one.
        var longer = runs.FindAll(run => run.Count > 1);
        lines = [.. (longer.Count > 0 ? longer : runs).Select(Fit)];
    }

    /// <param name="stated">Null for a sample without a stamp, which comes one period after the last.</param>
    public double Next(double? stated)
    {
        var stamp = stated ?? previous + period;
        var wentBack = stamp < previous - ResetSeconds;
        previous = stamp;
        if (lines.Length == 0)
        {
            return stamp;
        }

        // After a reset the same times can come again, so only going back or leaving a line's span leads to the next.
        while (current + 1 < lines.Length && (wentBack || !lines[current].Spans(stamp)) && IsNearerToNext(stamp))
        {
            current++;
            wentBack = false;
        }

        var line = lines[current];
        return stamp + line.Offset + line.Slope * (stamp - line.First);
    }

    private bool IsNearerToNext(double stamp) =>
        Math.Abs(stamp - lines[current + 1].First) < Math.Abs(stamp - lines[current].Last)
        && lines[current + 1].Distance(stamp) <= lines[current].Distance(stamp) + Line.Margin;

    private static List<List<XdfOffset>> Runs(List<XdfOffset> offsets)
    {
        List<List<XdfOffset>> runs = [];
        var usable = offsets.Where(item => Math.Abs(item.CollectionTime) + Math.Abs(item.Value) < Limits.Seconds);
        foreach (var offset in usable)
        {
            if (runs.Count == 0 || !Continues(runs[^1][^1], offset))
            {
                runs.Add([]);
            }

            runs[^1].Add(offset);
        }

        return runs;

        static bool Continues(XdfOffset last, XdfOffset next) =>
            next.CollectionTime >= last.CollectionTime && Math.Abs(next.Value - last.Value) < ResetSeconds;
    }

    /// <summary>The median slope between measurements half the run apart, then the median of what is left.</summary>
    private static Line Fit(List<XdfOffset> run)
    {
        var first = run[0].CollectionTime;
        var slope = run.Zip(run.Skip((run.Count + 1) / 2))
            .Where(pair => pair.Second.CollectionTime > pair.First.CollectionTime)
            .Select(pair =>
                (pair.Second.Value - pair.First.Value) / (pair.Second.CollectionTime - pair.First.CollectionTime)
            )
            .DefaultIfEmpty(0)
            .Median();
        var offset = run.Select(item => item.Value - slope * (item.CollectionTime - first)).Median();
        return new Line(first, run[^1].CollectionTime, offset, slope);
    }

    /// <param name="Offset">At the time <paramref name="First"/>.</param>
    private sealed record Line(double First, double Last, double Offset, double Slope)
    {
        /// <summary>Samples may come this many seconds before the first measurement, or after the last.</summary>
        public const double Margin = 10;

        public double Distance(double stamp) => Math.Abs(stamp - Math.Clamp(stamp, First, Last));

        public bool Spans(double stamp) => stamp >= First - Margin && stamp <= Last;
    }
}
