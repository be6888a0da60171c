using Polyad.Analyses.Cohort.Fitting;
using Polyad.Formats.Tables;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Cohort.Stimuli;

/// <summary>What a stimulus was during a subject's frames.</summary>
internal static class FrameStimulus
{
    /// <summary>
    /// The fraction of a frame that events with the label cover. An event with no duration counts as 1.
    /// </summary>
    public static double EventsIn(this FrameClock clock, int frame, IEnumerable<RecordedEvent> events, string label)
    {
        var from = clock.Times[frame] - clock.Window / 2;
        var to = clock.Times[frame] + clock.Window / 2;
        return events.Where(seen => seen.Label == label).Sum(Share);

        double Share(RecordedEvent seen)
        {
            if (seen.Duration > 0)
            {
                var overlap = Math.Min(to, seen.Onset + seen.Duration) - Math.Max(from, seen.Onset);
                return Math.Max(0, overlap) / clock.Window;
            }

            return seen.Onset >= from && seen.Onset < to ? 1 : 0;
        }
    }

    /// <summary>Whether a frame's centre lies within samples at these times, which start at the onset.</summary>
    public static bool IsCovered(this FrameClock clock, int frame, double[] samples, double onset) =>
        clock.Times[frame] - onset >= Edge(samples, 0) && clock.Times[frame] - onset < Edge(samples, samples.Length);

    /// <summary>
    /// Each feature's mean over a covered frame. A sample stands for the time that is nearer to it than to its
    /// neighbours, so samples may be uneven, and a table with one row for each frame of an array is taken as it is.
    /// </summary>
    public static double[] Mean(this FrameClock clock, int frame, StimulusTable table, double onset, double width)
    {
        var from = clock.Times[frame] - onset - width / 2;
        var to = clock.Times[frame] - onset + width / 2;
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
    private static double Edge(double[] samples, int sample)
    {
        if (sample == 0)
        {
            return samples[0] - (samples[1] - samples[0]) / 2;
        }

        return sample == samples.Length
            ? samples[^1] + (samples[^1] - samples[^2]) / 2
            : (samples[sample - 1] + samples[sample]) / 2;
    }
}
