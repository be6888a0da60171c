namespace Polyad.Signals.Recordings;

/// <summary>
/// An annotation or trigger. Its onset is in seconds on the recording's clock (see <see cref="Segment"/>).
/// </summary>
internal sealed record RecordedEvent(double Onset, double Duration, string Label);

/// <summary>Samples recorded without a break.</summary>
/// <param name="Start">The index of its first sample.</param>
/// <param name="Time">
/// That sample's time in seconds on the recording's clock, which starts at 0 and runs on through gaps.
/// </param>
internal readonly record struct Segment(long Start, long Length, double Time);

/// <summary>Marks a recording whose segments are trials of equal length.</summary>
/// <param name="Start">The time of a trial's first sample, relative to its event.</param>
/// <param name="Labels">One for each trial; empty text where the file has none.</param>
internal sealed record TrialLayout(double Start, string[] Labels);

/// <summary>Channels sampled at one rate, read in pieces so that a long file is never in memory.</summary>
internal abstract class Recording : IDisposable
{
    public abstract IReadOnlyList<Channel> Channels { get; }

    public abstract double Rate { get; }

    /// <summary>For each channel, over all segments.</summary>
    public abstract long Samples { get; }

    public virtual IReadOnlyList<RecordedEvent> Events => [];

    /// <summary>They cover all samples, in order. No filter or window may cross from one to the next.</summary>
    public virtual IReadOnlyList<Segment> Segments => [new(0, Samples, 0)];

    /// <summary>Null for a continuous recording.</summary>
    public virtual TrialLayout? Trials => null;

    /// <summary>What was odd about the file and how it was read, in words for the user.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>By name, what told that a channel is no brain channel, such as "its unit, %".</summary>
    public virtual IReadOnlyDictionary<string, string> KindEvidence => new Dictionary<string, string>();

    /// <summary>
    /// Fills the destination, channel by channel, with microvolts. It may be called from several threads at once.
    /// </summary>
    public abstract void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination);

    public virtual void Dispose() { }
}
