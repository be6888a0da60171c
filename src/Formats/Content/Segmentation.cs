using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>Segments for formats whose events count samples, so that their clock stands still in a break.</summary>
internal static class Segmentation
{
    /// <summary>Starts a new segment at each of these samples, where one does not start already.</summary>
    public static Segment[] Split(IReadOnlyList<Segment> segments, IEnumerable<double> breaks, double rate)
    {
        var pending = new Queue<long>(breaks.Where(double.IsFinite).Select(sample => (long)Math.Round(sample)).Order());
        var result = new List<Segment>();
        foreach (var whole in segments)
        {
            var rest = whole;
            while (pending.TryPeek(out var at) && at < rest.Start + rest.Length)
            {
                if (pending.Dequeue() > rest.Start)
                {
                    result.Add(rest with { Length = at - rest.Start });
                    rest = new Segment(at, rest.Start + rest.Length - at, whole.Time + (at - whole.Start) / rate);
                }
            }

            result.Add(rest);
        }

        return [.. result];
    }

    public static Segment[] Split(long samples, IEnumerable<double> breaks, double rate) =>
        Split([new Segment(0, samples, 0)], breaks, rate);

    public static Segment[] OfTrials(int trials, long length, double rate) =>
        [.. Enumerable.Range(0, trials).Select(trial => new Segment(trial * length, length, trial * length / rate))];
}
