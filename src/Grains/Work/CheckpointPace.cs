namespace Polyad.Grains.Work;

/// <summary>How long a fit runs between checkpoints: long enough that they take a small share of its time.</summary>
internal sealed class CheckpointPace
{
    private const int IntervalOverCost = 25;

    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(10);

    private TimeSpan lastCost;

    public TimeSpan Interval { get; private set; } = Shortest;

    /// <summary>The lesser of the last two costs counts, so that one slow write does not space them out.</summary>
    public void Took(TimeSpan cost)
    {
        var usual = Math.Min(cost.Ticks, lastCost.Ticks);
        Interval = TimeSpan.FromTicks(Math.Clamp(IntervalOverCost * usual, Shortest.Ticks, Longest.Ticks));
        lastCost = cost;
    }
}
