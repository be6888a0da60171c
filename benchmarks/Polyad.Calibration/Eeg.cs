using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Calibration;

/// <summary>A recording in memory.</summary>
/// <param name="Microvolts">Channel x time.</param>
internal sealed record Eeg(string[] Channels, int Rate, Matrix Microvolts)
{
    public RecordedEvent[] Events { get; init; } = [];

    public int Seconds => Microvolts.Columns / Rate;

    /// <summary>A copy of some whole seconds, without events.</summary>
    public Eeg Stretch(int start, int seconds) => Select([.. Enumerable.Range(0, Channels.Length)], start, seconds);

    /// <summary>A copy of some channels, without events.</summary>
    public Eeg Pick(params int[] channels) => Select(channels, 0, Seconds);

    public Eeg Select(int[] channels, int start, int seconds)
    {
        var values = new Matrix(channels.Length, seconds * Rate);
        foreach (var (row, channel) in channels.Index())
        {
            Microvolts.Row(channel).Slice(start * Rate, values.Columns).CopyTo(values.Row(row));
        }

        return new Eeg([.. channels.Select(channel => Channels[channel])], Rate, values);
    }
}
