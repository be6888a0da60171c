using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>Fills the destination, channel by channel, with values in each channel's own unit. Thread-safe.</summary>
internal delegate void SampleReader(ReadOnlySpan<int> channels, long start, int count, Span<double> destination);

/// <summary>A channel as its file describes it.</summary>
/// <param name="Unit">Of the values that the reader gives; empty when the file names none.</param>
/// <param name="Kind">Null when the file does not say, and the name and unit must tell.</param>
internal sealed record ChannelHeader(
    string Name,
    string Unit = "",
    ChannelKind? Kind = null,
    bool IsBad = false,
    Position? Position = null
)
{
    /// <summary>Whether its kind comes from the study, and no name may overrule it.</summary>
    public bool IsCertain { get; init; }
}

/// <summary>
/// What a format's reader found. <see cref="Recordings.FileRecording"/> applies the rules that all formats share.
/// </summary>
internal sealed record RecordingContent(
    string Path,
    string Format,
    ChannelHeader[] Channels,
    double Rate,
    long Samples,
    SampleReader Read
)
{
    public IReadOnlyList<RecordedEvent> Events { get; init; } = [];

    /// <summary>Null when there is no break.</summary>
    public IReadOnlyList<Segment>? Segments { get; init; }

    public TrialLayout? Trials { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<RecordingContent> OtherRates { get; init; } = [];

    /// <summary>False where the events are known to include those of the trigger channels.</summary>
    public bool TriggersAreEvents { get; init; } = true;

    /// <summary>Marks of pauses and joins that are no longer among the events, as a table has replaced those.</summary>
    public IReadOnlyList<RecordedEvent> FormerEvents { get; init; } = [];

    /// <summary>Its first sample's date and time, for aligning files with each other. It is never shown.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Whether its program marks artefacts by putting NaN in their place.</summary>
    public bool NaNMarksArtefacts { get; init; }

    public static RecordingContent WithoutSamples(string path, string format) =>
        new(path, format, [], 1, 0, SampleReaders.FromRows([]));
}
