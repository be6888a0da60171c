using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Recordings;

/// <summary>A recording in open files. A file of annotations alone has no channels and no samples.</summary>
internal sealed class FileRecording : Recording
{
    private readonly FileSet files;
    private readonly RecordingContent content;
    private readonly SampleReader microvolts;
    private readonly Lazy<RecordedEvent[]> events;

    public FileRecording(FileSet files, RecordingContent content)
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
        List<string> warnings = [.. content.Warnings];
        (Channels, var gains) = ChannelRules.Apply(content.Channels, warnings);
        microvolts = content.Read.Scaled(gains);
        Warnings = [.. warnings.Select(warning => $"{content.Path}: {warning}")];
        Segments = content.Segments ?? [new(0, content.Samples, 0)];
        OtherRates =
        [
            .. content.OtherRates.Select(other => new FileRecording(files, other with { TriggersAreEvents = false })),
        ];
        events = new(() => [.. content.Events.Concat(TriggerEvents()).OrderBy(item => item.Onset)]);
    }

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
    public override IReadOnlyList<RecordedEvent> Events => events.Value;

    public override IReadOnlyList<Segment> Segments { get; }

    public override TrialLayout? Trials => content.Trials;

    public override IReadOnlyList<string> Warnings { get; }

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

    private IEnumerable<RecordedEvent> TriggerEvents() =>
        content.TriggersAreEvents && Trials is null ? OtherRates.Prepend(this).SelectMany(Triggers.Find) : [];
}
