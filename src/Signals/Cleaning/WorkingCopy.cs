using Polyad.Numerics;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Cleaning;

/// <summary>A window of a working copy: its first sample, and that sample's time on the recording's clock.</summary>
internal readonly record struct WindowPlace(long Start, double Time);

/// <summary>
/// The copy of a recording that cleaning judges: one band, above drifts and below the mains, at one rate. Every
/// threshold then means the same for any amplifier. It is read in windows of about a second.
/// </summary>
internal sealed class WorkingCopy
{
    public const double Rate = 100;
    public const double Lowest = 1;
    public const double Highest = 40;

    private readonly Recording signals;
    private readonly int[] rows;
    private readonly int[] present;
    private readonly int length;

    /// <param name="source">It stays the caller's.</param>
    /// <param name="rows">For each row of the windows, the source's channel; -1 gives zeros.</param>
    /// <param name="length">The samples of a window.</param>
    /// <param name="crop">The times to keep, if not all.</param>
    public WorkingCopy(Recording source, int[] rows, int length, (double From, double To)? crop = null)
    {
        signals = Filtered(source, crop);
        this.rows = rows;
        this.length = length;
        present = [.. rows.Where(row => row >= 0)];
    }

    /// <summary>
    /// They cover every segment that can hold one, so the last of a segment may overlap the one before.
    /// </summary>
    public IEnumerable<WindowPlace> Places() =>
        from segment in signals.Segments
        where segment.Length >= length
        from window in Enumerable.Range(0, (int)((segment.Length + length - 1) / length))
        let offset = Math.Min((long)window * length, segment.Length - length)
        select new WindowPlace(segment.Start + offset, segment.Time + offset / Rate);

    public Windows Read(IReadOnlyList<WindowPlace> places)
    {
        var windows = new Windows(new Matrix(rows.Length, places.Count * length), length);
        var values = new Matrix(present.Length, length);
        for (var window = 0; window < places.Count && present.Length > 0; window++)
        {
            signals.Read(present, places[window].Start, length, values.Values);
            var next = 0;
            for (var row = 0; row < rows.Length; row++)
            {
                if (rows[row] >= 0)
                {
                    values.Row(next++).CopyTo(windows[row, window]);
                }
            }
        }

        return windows;
    }

    private static Recording Filtered(Recording source, (double From, double To)? crop)
    {
        var resampled = source.Rate == Rate ? source : new ResampledRecording(source, Rate);
        var filtered = new FilteredRecording(resampled, FirFilter.BandPass(Rate, Lowest, Highest));
        return crop is var (from, to) ? new CroppedRecording(filtered, from, to) : filtered;
    }
}
