using Polyad.Formats.Tables;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>When a subject's frames were, and what a stimulus was during each.</summary>
/// <param name="Times">Each frame's centre, on its run's clock.</param>
/// <param name="Runs">Each frame's run.</param>
/// <param name="Window">A frame's length in seconds.</param>
internal sealed record FrameClock(double[] Times, int[] Runs, double Window)
{
    /// <summary>The times with the runs laid end to end, for plots.</summary>
    public double[] EndToEnd()
    {
        var times = new double[Times.Length];
        var offset = 0.0;
        for (var frame = 0; frame < times.Length; frame++)
        {
            offset = frame > 0 && Runs[frame] != Runs[frame - 1] ? times[frame - 1] + Window - Times[frame] : offset;
            times[frame] = Times[frame] + offset;
        }

        return times;
    }

    /// <summary>
    /// The fraction of a frame that events with the label cover. An event with no duration counts as 1.
    /// </summary>
    public double EventsIn(int frame, IEnumerable<RecordedEvent> events, string label)
    {
        var from = Times[frame] - Window / 2;
        var to = Times[frame] + Window / 2;
        return events
            .Where(seen => seen.Label == label)
            .Sum(seen =>
                seen.Duration > 0
                    ? Math.Max(0, Math.Min(to, seen.Onset + seen.Duration) - Math.Max(from, seen.Onset)) / Window
                : seen.Onset >= from && seen.Onset < to ? 1
                : 0
            );
    }

    /// <summary>Whether a frame's centre lies within samples at these times, which start at the onset.</summary>
    public bool IsCovered(int frame, double[] samples, double onset) =>
        Times[frame] - onset >= Edge(samples, 0) && Times[frame] - onset < Edge(samples, samples.Length);

    /// <summary>
    /// Each feature's mean over a covered frame. A sample stands for the time that is nearer to it than to its
    /// neighbours, so samples may be uneven, and a table with one row for each frame of an array is taken as it is.
    /// </summary>
    public double[] Mean(int frame, StimulusTable table, double onset, double width)
    {
        var from = Times[frame] - onset - width / 2;
        var to = Times[frame] - onset + width / 2;
        var sums = new double[table.Features.Length];
        var covered = 0.0;
        var found = Array.BinarySearch(table.Times, from);
        var first = Math.Max(0, found < 0 ? ~found - 1 : found);
        for (var sample = first; sample < table.Times.Length && Edge(table.Times, sample) < to; sample++)
        {
            var overlap = Math.Max(
                0,
                Math.Min(to, Edge(table.Times, sample + 1)) - Math.Max(from, Edge(table.Times, sample))
            );
            covered += overlap;
            for (var feature = 0; feature < sums.Length; feature++)
            {
                sums[feature] += overlap * table.Features[feature][sample];
            }
        }

        return [.. sums.Select(sum => sum / covered)];
    }

    /// <summary>Where a sample's stretch of time begins; past the last sample, where the last one ends.</summary>
    private static double Edge(double[] samples, int sample) =>
        sample == 0 ? samples[0] - (samples[1] - samples[0]) / 2
        : sample == samples.Length ? samples[^1] + (samples[^1] - samples[^2]) / 2
        : (samples[sample - 1] + samples[sample]) / 2;
}
