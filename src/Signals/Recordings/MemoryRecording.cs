using Polyad.Numerics;

namespace Polyad.Signals.Recordings;

/// <summary>Signals held in memory, as a simulator makes them.</summary>
/// <param name="signals">Channel x time, in microvolts.</param>
/// <param name="segments">One covering everything, unless given.</param>
internal sealed class MemoryRecording(
    IReadOnlyList<Channel> channels,
    double rate,
    Matrix signals,
    IReadOnlyList<RecordedEvent>? events = null,
    IReadOnlyList<Segment>? segments = null,
    TrialLayout? trials = null
) : Recording
{
    public override IReadOnlyList<Channel> Channels => channels;

    public override double Rate => rate;

    public override long Samples => signals.Columns;

    public override IReadOnlyList<RecordedEvent> Events => events ?? [];

    public override IReadOnlyList<Segment> Segments => segments ?? base.Segments;

    public override TrialLayout? Trials => trials;

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        for (var row = 0; row < channels.Length; row++)
        {
            signals.Row(channels[row]).Slice((int)start, count).CopyTo(destination[(row * count)..]);
        }
    }
}
