using System.Text.RegularExpressions;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Events;

/// <summary>
/// The labels by which programs mark a pause or a join. They outlive their own format: EEGLAB's "boundary" turns up in
/// EDF exports, and BrainVision's "New Segment" in BIDS tables.
/// </summary>
internal static partial class BreakMarks
{
    /// <summary>EEGLAB puts its mark between two samples, so one that close to a break is that break's.</summary>
    private const double SamePlaceSamples = 1.01;

    public static bool IsMark(string label) => Mark().IsMatch(label);

    /// <param name="conditions">Labels that look like marks, and are conditions in this study.</param>
    public static bool IsBreak(RecordedEvent item, string[]? conditions) =>
        IsMark(item.Label) && conditions?.Contains(item.Label, StringComparer.OrdinalIgnoreCase) != true;

    /// <summary>The segments, cut again at these times on their clock.</summary>
    public static Segment[] Split(IReadOnlyList<Segment> segments, IEnumerable<double> times, double rate)
    {
        List<double> samples = [];
        var index = 0;
        foreach (var time in times.Where(double.IsFinite).Order())
        {
            while (index + 1 < segments.Count && segments[index + 1].Time <= time)
            {
                index++;
            }

            var segment = segments[index];
            var offset = (time - segment.Time) * rate;
            var isInside = offset > SamePlaceSamples && offset < segment.Length - SamePlaceSamples;
            var sample = segment.Start + Math.Round(offset + 0.01);
            if (isInside && (samples.Count == 0 || sample - samples[^1] > SamePlaceSamples))
            {
                samples.Add(sample);
            }
        }

        return Segmentation.Split(segments, samples, rate);
    }

    [GeneratedRegex(
        @"^(comment/|stimulus/)?(((bad|edge)[ _])?boundary|new segment(/.*)?|discontinuity|segment: rec start.*|"
            + @"recording (paused?|resumed?|restart(ed)?|gap))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Mark();
}
