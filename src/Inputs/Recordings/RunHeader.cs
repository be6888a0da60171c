using Polyad.Formats;
using Polyad.Formats.Metadata;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>A run without its samples, so that planning a large study keeps no file open.</summary>
/// <param name="Paths">Every file that opening it reads.</param>
/// <param name="Events">Those that the analysis sees.</param>
/// <param name="Annotations">Those that may mark bad spans: the file's own, and any from a table.</param>
internal sealed record RunHeader(
    RunSource Source,
    string[] Paths,
    Recording Outline,
    RecordedEvent[] Events,
    RecordedEvent[] Annotations,
    TrialLayout? Trials
)
{
    public static RunHeader Of(RunSource source, string[] paths, Recording recording) =>
        new(source, paths, new Outlined(recording), [.. recording.Events], [.. recording.Events], recording.Trials);

    /// <param name="events">A table that replaces the file's events.</param>
    /// <param name="labels">A table that replaces its trials' labels.</param>
    public static RunHeader Read(RunSource source, string? events, string? labels, IFileSource files)
    {
        using var opened = new FileSet(files);
        using var recording = source.Open(opened);
        var header = Of(source, [.. opened.Paths], recording);
        if ((recording.Trials is null ? labels : events) is not null)
        {
            throw recording.Trials is null
                ? Refusal.Of(
                    $"input.labels needs trials, and {source.Path} is continuous",
                    "Use input.events, or name an array's trial axis in input.axes."
                )
                : Refusal.Of(
                    $"input.events needs a continuous recording, and {source.Path} is cut into trials",
                    "Use input.labels."
                );
        }

        if (events is not null)
        {
            var table = ReadEvents(files, events);
            return header with { Events = table, Annotations = [.. header.Annotations, .. table] };
        }

        return labels is null
            ? header
            : header with
            {
                Trials = recording.Trials! with { Labels = LabelTable.Read(files, labels, recording.Segments.Count) },
            };
    }

    /// <summary>From a table, or from a file of annotations such as a hypnogram; in order of onset.</summary>
    public static RecordedEvent[] ReadEvents(IFileSource files, string path)
    {
        using var annotated = FileFormats.Extension(path) is ".edf" or ".bdf" ? RecordingFile.Open(files, path) : null;
        return [.. (annotated?.Events ?? EventTable.Read(files, path)).OrderBy(item => item.Onset)];
    }

    private sealed class Outlined(Recording recording) : Recording
    {
        public override IReadOnlyList<Channel> Channels { get; } = recording.Channels;

        public override double Rate { get; } = recording.Rate;

        public override long Samples { get; } = recording.Samples;

        public override IReadOnlyList<Segment> Segments { get; } = recording.Segments;

        public override TrialLayout? Trials { get; } = recording.Trials;

        public override IReadOnlyList<string> Warnings { get; } = recording.Warnings;

        public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination) =>
            throw new InvalidOperationException("Planning reads no samples.");
    }
}
