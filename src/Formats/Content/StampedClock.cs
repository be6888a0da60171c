using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>
/// For formats with a time stamp on every sample: finds the breaks, and fits a line to the stamps between them, by
/// least squares. An event's stamp then leads to its sample, whatever the stamps' jitter and the clocks' drift. Stamps
/// are taken one by one, and few are held.
/// </summary>
/// <param name="rate">What the samples are meant to have.</param>
/// <param name="tolerance">A break is a lasting shift of the stamps by more than this many seconds.</param>
/// <param name="window">For how many samples a shift must last.</param>
internal sealed class StampedClock(string path, double rate, double tolerance, int window)
{
    private readonly List<Stretch> stretches = [];

    /// <summary>The stamps around the next to be placed, each less the time that the rate predicts for it.</summary>
    private readonly double[] delays = new double[2 * window + 1];
    private long added;
    private long placed;

    /// <summary>Samples each second by the stamps, breaks aside; NaN if they do not show it.</summary>
    public double MeasuredRate =>
        stretches.Sum(stretch => stretch.Count - 1) / stretches.Sum(stretch => (stretch.Count - 1) * stretch.Period);

    public void Add(double stamp)
    {
        if (!(Math.Abs(stamp) < Limits.Seconds))
        {
            throw FileErrors.Damaged(path, $"the time stamp of sample {added + 1} is not a time");
        }

        delays[added % delays.Length] = stamp - added / rate;
        if (++added - placed >= window)
        {
            PlaceNext();
        }
    }

    /// <summary>
    /// After the last stamp. The recording's clock starts at 0 and runs at the given rate within a segment; a gap
    /// lasts at least as long as the stamps say.
    /// </summary>
    public Segment[] Finish(double finalRate)
    {
        while (placed < added)
        {
            PlaceNext();
        }

        Stretch? previous = null;
        foreach (var stretch in stretches)
        {
            if (previous is not null)
            {
                var gap = Math.Max(0, stretch.Begin - previous.End);
                var earliest = previous.Time + previous.Count / finalRate + gap;
                stretch.Time = Math.Max(earliest, stretch.Begin - stretches[0].Begin);
            }

            stretch.Rate = finalRate;
            previous = stretch;
        }

        return [.. stretches.Select(stretch => new Segment(stretch.Start, stretch.Count, stretch.Time))];
    }

    /// <summary>A stamp's time on the recording's clock, after <see cref="Finish"/>.</summary>
    public double TimeOf(double stamp)
    {
        // The last stretch that begins by then, or else the first.
        var low = 0;
        for (var high = stretches.Count - 1; low < high; )
        {
            var middle = (low + high + 1) / 2;
            (low, high) = stretches[middle].Begin <= stamp ? (middle, high) : (low, middle - 1);
        }

        var stretch = stretches[low];
        var within = Math.Clamp(stamp, stretch.Begin, stretch.End);
        return stretch.Time + (within - stretch.Begin) / stretch.Period / stretch.Rate + (stamp - within);
    }

    private double Delay(long sample) => delays[sample % delays.Length];

    private void PlaceNext()
    {
        if (placed == 0 || IsBreak())
        {
            stretches.Add(new Stretch(placed, Delay(placed) + placed / rate, 1 / rate));
            Limits.Check(path, stretches.Count, Limits.Events, "breaks");
        }

        stretches[^1].Add(Delay(placed));
        placed++;
    }

    /// <summary>Samples can arrive late but not early, so the least delay on either side is the true one.</summary>
    private bool IsBreak()
    {
        var step = Delay(placed) - Delay(placed - 1);
        if (Math.Abs(step) <= tolerance)
        {
            return false;
        }

        var before = LeastDelay(Math.Max(stretches[^1].Start, placed - window), placed);
        return Math.Sign(step) * (LeastDelay(placed, added) - before) > tolerance;
    }

    private double LeastDelay(long from, long to)
    {
        var least = double.PositiveInfinity;
        for (var sample = from; sample < to; sample++)
        {
            least = Math.Min(least, Delay(sample));
        }

        return least;
    }

    /// <summary>The line is fitted to delays, which are small, so that large stamps cost no precision.</summary>
    private sealed class Stretch(long start, double firstStamp, double usualPeriod)
    {
        private double firstDelay;
        private double sum;
        private double weightedSum;

        public long Start => start;

        public long Count { get; private set; }

        /// <summary>Of its first sample, on the recording's clock.</summary>
        public double Time { get; set; }

        public double Rate { get; set; }

        /// <summary>Between two samples, by the stamps.</summary>
        public double Period => usualPeriod + Drift;

        /// <summary>The fitted stamp of its first sample.</summary>
        public double Begin => firstStamp + sum / Count - Drift * Middle;

        public double End => Begin + Count * Period;

        private double Middle => (Count - 1) / 2.0;

        /// <summary>The line's slope; 0 where the stamps do not advance.</summary>
        private double Drift
        {
            get
            {
                var spread = Count * ((double)Count * Count - 1) / 12;
                var slope = (weightedSum - Middle * sum) / spread;
                return usualPeriod + slope > 0 ? slope : 0;
            }
        }

        public void Add(double delay)
        {
            firstDelay = Count == 0 ? delay : firstDelay;
            sum += delay - firstDelay;
            weightedSum += Count * (delay - firstDelay);
            Count++;
        }
    }
}
