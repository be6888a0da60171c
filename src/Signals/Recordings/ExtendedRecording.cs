namespace Polyad.Signals.Recordings;

/// <summary>A recording with further channels from others that have its rate and segments.</summary>
internal sealed class ExtendedRecording(Recording source, (Recording From, int Channel)[] extra)
    : DerivedRecording(source)
{
    public override IReadOnlyList<Channel> Channels { get; } =
    [.. source.Channels, .. extra.Select(added => added.From.Channels[added.Channel])];

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var own = Source.Channels.Count;
        for (var row = 0; row < channels.Length; )
        {
            // The source's own channels are read together, as far as the next added one.
            var nextAdded = channels[row..].IndexOfAnyExceptInRange(0, own - 1);
            var length = nextAdded >= 0 ? nextAdded : channels.Length - row;
            if (length > 0)
            {
                Source.Read(channels.Slice(row, length), start, count, destination[(row * count)..]);
            }
            else
            {
                var (from, channel) = extra[channels[row] - own];
                from.Read([channel], start, count, destination[(row * count)..]);
            }

            row += Math.Max(length, 1);
        }
    }
}
