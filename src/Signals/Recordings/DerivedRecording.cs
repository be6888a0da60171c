namespace Polyad.Signals.Recordings;

/// <summary>A view of another recording, which it owns. Whatever it does not override is the source's.</summary>
internal abstract class DerivedRecording(Recording source) : Recording
{
    public override IReadOnlyList<Channel> Channels => source.Channels;

    public override double Rate => source.Rate;

    public override long Samples => source.Samples;

    public override IReadOnlyList<RecordedEvent> Events => source.Events;

    public override IReadOnlyList<Segment> Segments => source.Segments;

    public override TrialLayout? Trials => source.Trials;

    public override IReadOnlyList<string> Warnings => source.Warnings;

    public override IReadOnlyDictionary<string, string> KindEvidence => source.KindEvidence;

    protected Recording Source => source;

    public override void Dispose()
    {
        source.Dispose();
        base.Dispose();
    }
}
