using Polyad.Formats.Content;
using Polyad.Formats.Events;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Recordings;

/// <summary>A recording in open files. A file of annotations alone has no channels and no samples.</summary>
internal sealed class FileRecording : Recording
{
    private readonly FileSet files;
    private readonly RecordingContent content;
    private readonly SampleReader microvolts;
    private readonly ReadOptions options;
    private readonly Lazy<(RecordedEvent[] Events, string[] Warnings)> decoded;

    public FileRecording(FileSet files, RecordingContent content, ReadOptions? options = null)
    {
        Limits.Check(content.Path, content.Channels.Length, Limits.Channels, "channels");
        if (content.Rate is not (>= Limits.LowestRate and <= Limits.HighestRate))
        {
            throw FileErrors.Damaged(content.Path, $"it gives a sampling rate of {content.Rate} Hz");
        }

        if (content.Samples < 1 && content.Channels.Length > 0)
        {
            throw FileErrors.Damaged(content.Path, $"it holds no samples");
        }

        this.files = files;
        this.content = content;
        this.options = options ?? new();
        List<string> warnings = [.. content.Warnings];
        (Channels, var gains, KindEvidence) = ChannelRules.Apply(content.Channels, warnings, this.options.Kinds);
        microvolts = content.Read.Scaled(gains);
        Segments = SplitAtMarks(warnings);
        double[] breaks = [.. Segments.Skip(1).Select(segment => segment.Time)];
        OtherRates =
        [
            .. content.OtherRates.Select(other => new FileRecording(files, WithBreaks(other, breaks), options)),
        ];
        decoded = new(() =>
        {
            RecordedEvent[] events = [.. content.Events.Concat(TriggerEvents(warnings)).OrderBy(item => item.Onset)];
            return (events, [.. warnings.Select(warning => $"{content.Path}: {warning}")]);
        });
    }

    public string Path => content.Path;

    public string Format => content.Format;

    /// <summary>Every file that was opened for it, its own first. Opening it again needs these and no others.</summary>
    public IReadOnlyList<string> Paths => files.Paths;

    /// <summary>
    /// The channels that are not at the usual rate, as one recording for each rate, on the same clock and without
    /// events.
    /// </summary>
    public IReadOnlyList<FileRecording> OtherRates { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Rate => content.Rate;

    public override long Samples => content.Samples;

    /// <summary>Annotations and trigger codes, in order. The first use reads the trigger channels through.</summary>
    public override IReadOnlyList<RecordedEvent> Events => decoded.Value.Events;

    public override IReadOnlyList<Segment> Segments { get; }

    public override TrialLayout? Trials => content.Trials;

    /// <summary>They cover the events too, so the first use reads the trigger channels through.</summary>
    public override IReadOnlyList<string> Warnings => decoded.Value.Warnings;

    public override IReadOnlyDictionary<string, string> KindEvidence { get; }

    /// <inheritdoc cref="RecordingContent.Start"/>
    public DateTime? Start => content.Start;

    /// <summary>Whether NaN in it stands for data that were rejected, as it does wherever trials are cut.</summary>
    public bool NaNMarksArtefacts => content.NaNMarksArtefacts || Trials is not null;

    /// <summary>Whether any of its events come, or could come, from a trigger channel.</summary>
    public bool HasTriggers =>
        content.TriggersAreEvents
        && Trials is null
        && OtherRates.Prepend(this).Any(part => part.Channels.Any(channel => channel.Kind == ChannelKind.Trigger));

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + count, Samples);
        if (count > 0 && !channels.IsEmpty)
        {
            microvolts(channels, start, count, destination[..(channels.Length * count)]);
        }
    }

    public override void Dispose()
    {
        files.Dispose();
        base.Dispose();
    }

    private static RecordingContent WithBreaks(RecordingContent other, double[] times) =>
        other with
        {
            TriggersAreEvents = false,
            Segments = BreakMarks.Split(other.Segments ?? [new(0, other.Samples, 0)], times, other.Rate),
        };

    private IReadOnlyList<Segment> SplitAtMarks(List<string> warnings)
    {
        var own = content.Segments ?? [new(0, content.Samples, 0)];
        RecordedEvent[] marks =
        [
            .. content.Events.Concat(content.FormerEvents).Where(item => BreakMarks.IsBreak(item, options.NoBreaks)),
        ];
        if (marks.Length == 0 || Trials is not null || Samples == 0)
        {
            return own;
        }

        var split = BreakMarks.Split(own, marks.Select(item => item.Onset), Rate);
        if (split.Length > own.Count)
        {
            var labels = FileErrors.List(marks.Select(item => item.Label).Distinct());
            warnings.Add(
                FormattableString.Invariant(
                    $"marks of a pause or a join ({labels}) split it into {split.Length} stretches."
                )
            );
        }

        return split;
    }

    private IEnumerable<RecordedEvent> TriggerEvents(List<string> warnings) =>
        HasTriggers
            ? OtherRates.Prepend(this).SelectMany(part => Triggers.Find(part, options.TriggerMask, warnings))
            : [];
}
