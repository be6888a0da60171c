using Polyad.Formats;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Inputs.Recordings;

/// <summary>The events of <c>input.events</c>: a table, or a file of annotations such as a hypnogram.</summary>
internal static class SeparateEvents
{
    private const double SameStartSeconds = 1e-3;

    /// <summary>In order of onset, on the clock of the recording if that is given.</summary>
    public static RecordedEvent[] Read(
        IFileSource files,
        string path,
        string? labelColumn,
        FileRecording? recording,
        List<string> warnings
    )
    {
        if (FileFormats.Extension(path) is not (".edf" or ".bdf"))
        {
            return EventTable.Read(files, path, labelColumn: labelColumn);
        }

        using var annotated = labelColumn is null
            ? RecordingFile.Open(files, path)
            : throw FileErrors.Refused(path, $"it holds annotations, and has no columns. Remove input.label_column.");
        RecordedEvent[] events = [.. annotated.Events];
        if ((annotated.Start - recording?.Start)?.TotalSeconds is not { } shift || Math.Abs(shift) < SameStartSeconds)
        {
            return events;
        }

        // Anonymising often replaces the date in one of the two files, and leaves the time of day.
        var end = recording!.Segments[^1].Time + recording.Segments[^1].Length / recording.Rate;
        bool Overlaps(double by) => events.Any(item => item.Onset + item.Duration + by >= 0 && item.Onset + by < end);
        var withinADay = Math.IEEERemainder(shift, TimeSpan.FromDays(1).TotalSeconds);
        var hasTimesOfDay = annotated.Start!.Value.TimeOfDay.Ticks > 0 && recording.Start!.Value.TimeOfDay.Ticks > 0;
        if (!Overlaps(shift) && !(hasTimesOfDay && Overlaps(withinADay)))
        {
            warnings.Add(
                $"{path}: by its start time none of its events falls within the recording, "
                    + "so both were taken to start together."
            );
            return events;
        }

        var chosen = Overlaps(shift) ? shift : withinADay;
        var caveat = chosen == shift ? "" : " Their dates differ, and were ignored.";
        warnings.Add(
            Invariant($"{path} starts {Math.Abs(chosen):0.###} s {(chosen < 0 ? "before" : "after")} its recording, ")
                + $"and its events were shifted by that.{caveat}"
        );
        return [.. events.Select(item => item with { Onset = item.Onset + chosen })];
    }
}
