using Polyad.Formats.Channels;
using Polyad.Formats.Events;
using Polyad.Formats.Metadata;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Reports;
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
    /// <summary>Where its channels hold NaN in place of rejected data.</summary>
    public MissingSpan[] Missing { get; init; } = [];

    /// <summary>The names of its channels that are not at the usual rate.</summary>
    public string[] AtOtherRates { get; init; } = [];

    /// <summary>Whether it has a trigger channel that can give events.</summary>
    public bool HasTriggers { get; init; }

    public static RunHeader Of(RunSource source, string[] paths, Recording recording) =>
        new(
            source,
            paths,
            new Outlined(recording)
            {
                Kinds = (recording.Channels, recording.KindEvidence),
                Notes = recording.Warnings,
            },
            [.. recording.Events],
            [.. recording.Events],
            recording.Trials
        );

    /// <param name="events">A table that replaces the file's events.</param>
    /// <param name="labels">A table that replaces its trials' labels.</param>
    public static RunHeader Read(
        RunSource source,
        string? events,
        string? labels,
        InputSettings input,
        IFileSource files
    )
    {
        using var opened = new FileSet(files);
        using var recording = source.Open(opened, out var file);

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

        var screen = new SignalScreen(recording, source.Path, name => MeaningSettings.IsMeant(input, name));
        List<string> warnings = [.. recording.Warnings, .. screen.Warnings];
        var table = events is null ? null : SeparateEvents.Read(files, events, input.LabelColumn, file, warnings);
        var marks = (table ?? []).Where(item => BreakMarks.IsBreak(item, source.Options?.NoBreaks));
        source = source with { Breaks = [.. marks.Select(item => item.Onset)] };
        var outline = source.WithBreaks(
            new Outlined(recording) { Kinds = (screen.Channels, screen.Evidence), Notes = warnings }
        );
        if (outline.Segments.Count > recording.Segments.Count)
        {
            warnings.Add(
                $"{events} marks pauses or joins, which split {source.Path} "
                    + $"into {Words.Count(outline.Segments.Count, "stretch", "stretches")}."
            );
        }

        var trials = labels is null
            ? recording.Trials
            : recording.Trials! with
            {
                Labels = LabelTable.Read(files, labels, recording.Segments.Count, input.LabelColumn),
            };
        return new RunHeader(
            source,
            [.. opened.Paths],
            outline,
            table ?? [.. recording.Events],
            [.. recording.Events, .. table ?? []],
            trials
        )
        {
            Missing = file is { NaNMarksArtefacts: true, Channels.Count: > 0 } ? MissingSpans.Find(file) : [],
            AtOtherRates =
            [
                .. (file?.OtherRates ?? []).SelectMany(other => other.Channels).Select(channel => channel.Name),
            ],
            HasTriggers = file?.HasTriggers
                ?? (trials is null && recording.Channels.Any(channel => channel.Kind == ChannelKind.Trigger)),
        };
    }

    private sealed class Outlined(Recording recording) : Recording
    {
        public required (
            IReadOnlyList<Channel> Channels,
            IReadOnlyDictionary<string, string> Evidence
        ) Kinds { get; init; }

        public required IReadOnlyList<string> Notes { get; init; }

        public override IReadOnlyList<Channel> Channels => Kinds.Channels;

        public override IReadOnlyDictionary<string, string> KindEvidence => Kinds.Evidence;

        public override double Rate { get; } = recording.Rate;

        public override long Samples { get; } = recording.Samples;

        public override IReadOnlyList<Segment> Segments { get; } = recording.Segments;

        public override TrialLayout? Trials { get; } = recording.Trials;

        public override IReadOnlyList<string> Warnings => Notes;

        public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination) =>
            throw new InvalidOperationException("Planning reads no samples.");
    }
}
