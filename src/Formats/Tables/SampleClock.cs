using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Tables;

/// <summary>
/// The sampling rate and the breaks that a column of times implies. Times are either the samples' own, and even but for
/// rounding, or stamps that a computer gave the packets as they arrived, which come in bursts and are right on average.
/// </summary>
internal sealed class SampleClock
{
    /// <summary>How far a given rate may be from that of even times, as a share of it.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>The same for stamps of arrival, whose ends can be a burst out.</summary>
    private const double StampedRateTolerance = 0.1;

    private const int FewestStamps = 100;
    private const double ShortestGapInStamps = 0.1;

    /// <summary>A row that is late is made up for within so many rows, and a gap is not.</summary>
    private const int RowsToCatchUp = 8;

    private static readonly double[] UsualRates =
    [
        100,
        125,
        128,
        200,
        220,
        250,
        256,
        300,
        500,
        512,
        1000,
        1024,
        2000,
        2048,
    ];

    private readonly double[] times;
    private readonly bool isWallClock;
    private readonly double usualStep;

    /// <summary>Each stretch's first row, and then the number of rows.</summary>
    private readonly int[] edges;

    /// <param name="times">In seconds; two or more.</param>
    /// <param name="isWallClock">
    /// Whether the times are a computer's, which runs a little apart from the amplifier's.
    /// </param>
    public SampleClock(double[] times, bool isWallClock)
    {
        this.times = times;
        this.isWallClock = isWallClock;
        double[] sorted = [.. Enumerable.Range(1, times.Length - 1).Select(StepTo).Order()];
        usualStep = sorted[(sorted.Length - 1) / 2];
        var waits = sorted.SkipLast(2).Where(IsOdd).Sum();
        var comesInBursts = isWallClock && waits > usualStep * sorted.Length;
        IsEven = usualStep > 0 && !comesInBursts && sorted.Count(IsOdd) <= Math.Max(2, sorted.Length / 100);

        // Bursts recur, so the longest of the steps that are not rare tells how long a wait between packets can be.
        var longestWait = sorted[Math.Max(0, sorted.Length - 1 - Math.Max(3, sorted.Length / 500))];
        var shortestGap = Math.Max(ShortestGapInStamps, 3 * longestWait);
        var gaps = Enumerable
            .Range(1, times.Length - 1)
            .Where(row => IsEven ? IsLastingJump(row) : Math.Abs(StepTo(row)) > shortestGap);
        edges = [0, .. gaps, times.Length];
        var steps = times.Length - (edges.Length - 1);
        Step = Stretches.Sum(stretch => times[stretch.End - 1] - times[stretch.First]) / Math.Max(1, steps);
    }

    public bool IsEven { get; }

    /// <summary>The mean within stretches.</summary>
    public double Step { get; }

    /// <summary>Whether a rate can be had from it.</summary>
    public bool IsUsable => Step > 0 && (IsEven || (times.Length >= FewestStamps && Wander() < 1));

    private IEnumerable<(int First, int End)> Stretches => edges.Zip(edges.Skip(1));

    public bool Fits(double rate) => Math.Abs(rate * Step - 1) < (IsEven ? RateTolerance : StampedRateTolerance);

    /// <summary>The row that is furthest from following the one before by the mean step.</summary>
    public int OddestRow() => Enumerable.Range(1, times.Length - 1).MaxBy(row => Math.Abs(StepTo(row) - Step));

    public double Rate()
    {
        var measured = 1 / Step;
        var whole = Math.Round(measured);
        if (isWallClock || !IsEven)
        {
            var nearest = UsualRates.MinBy(rate => Math.Abs(rate - measured));
            return Math.Abs(nearest * Step - 1) < RateTolerance ? nearest : RoundedIfFast(measured);
        }

        // Times are rounded, so a whole rate that fits them as well as they fit each other is the true one.
        var jitter = Enumerable.Range(1, times.Length - 1).Except(edges).Max(row => Math.Abs(StepTo(row) - Step));
        var drift = Math.Abs(1 / whole - Step) * (times.Length - 1) / (edges.Length - 1);
        return drift <= 2 * jitter + 1e-6 * Step ? whole : measured;

        static double RoundedIfFast(double rate) => rate >= 1 / RateTolerance / 2 ? Math.Round(rate) : rate;
    }

    /// <summary>The clock runs on through a gap, and stands still where the times start again.</summary>
    public Segment[] Segments(double rate, List<string> warnings)
    {
        List<Segment> segments = [];
        var time = 0.0;
        foreach (var (first, end) in Stretches)
        {
            time += first == 0 ? 0 : Math.Max(0, StepTo(first) - 1 / rate);
            segments.Add(new Segment(first, end - first, time));
            time += (end - first) / rate;
        }

        if (segments.Count > 1)
        {
            warnings.Add(
                Invariant($"jumps in its times split it into {segments.Count} stretches, and no window crosses one.")
            );
        }

        if (!IsEven && !isWallClock)
        {
            warnings.Add(
                Invariant($"its times are uneven, and its rows are taken to be evenly spaced at {rate:G6} Hz.")
            );
        }

        if (!IsEven && Math.Abs(rate * Step - 1) > 2 * RateTolerance)
        {
            warnings.Add(
                Invariant(
                    $"its times give {1 / Step:G4} Hz and it is read at {rate:G6} Hz, so samples may have been lost."
                )
            );
        }

        return [.. segments];
    }

    private double StepTo(int row) => times[row] - times[row - 1];

    private bool IsOdd(double step) => Math.Abs(step - usualStep) > 0.51 * usualStep;

    private bool IsLastingJump(int row)
    {
        if (!IsOdd(StepTo(row)) || StepTo(row) is > 0 and var step && step < usualStep)
        {
            return false;
        }

        var around = Enumerable
            .Range(row - RowsToCatchUp, 2 * RowsToCatchUp + 1)
            .Where(other => other > 0 && other < times.Length);
        var excess = around.Select(StepTo).Where(IsOdd).Sum(other => other - usualStep);
        return Math.Abs(excess) > 0.5 * usualStep;
    }

    /// <summary>The most seconds by which a time is off the even line through its stretch.</summary>
    private double Wander() =>
        Stretches.Max(stretch =>
            Enumerable
                .Range(0, stretch.End - stretch.First)
                .Max(row => Math.Abs(times[stretch.First + row] - times[stretch.First] - row * Step))
        );
}
