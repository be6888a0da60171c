using Polyad.Analyses.Inputs.Files;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Inputs.Recordings;

/// <summary>An array with channel and time axes, and perhaps a trial axis, in any order. Its values are taken as microvolts.</summary>
internal sealed class ArrayRecording : Recording
{
    private readonly ArrayFile array;
    private readonly ArraySlice slice;
    private readonly int length, channelAxis, timeAxis, trialAxis;

    /// <param name="names">Null numbers the channels.</param>
    public ArrayRecording(IFileSource files, ArraySlice slice, double rate, double start, string[]? names)
    {
        (this.slice, length, Rate) = (slice, slice.Size("time"), rate);
        var axes = slice.FileAxes;
        (channelAxis, timeAxis, trialAxis) = (axes.IndexOf("channel"), axes.IndexOf("time"), axes.IndexOf("trial"));
        Channels = ChannelChoice.OfArray(slice.Size("channel"), names);
        Segments = [.. Enumerable.Range(0, slice.Size("trial"))
            .Select(trial => new Segment((long)trial * length, length, trialAxis < 0 ? start : (double)trial * length / rate))];
        Trials = trialAxis < 0 ? null : new TrialLayout(start, [.. Enumerable.Repeat("", Segments.Count)]);
        array = ArrayFile.Open(files, slice.Path, slice.Variable);
    }

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Rate { get; }

    public override long Samples => (long)Segments.Count * length;

    public override IReadOnlyList<Segment> Segments { get; }

    public override TrialLayout? Trials { get; }

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        int[] ascending = [.. channels.ToArray().Distinct().Order()];
        for (var done = 0; done < count;)
        {
            var (trial, offset) = Math.DivRem(start + done, length);
            var taken = (int)Math.Min(count - done, length - offset);
            int[][] picks =
            [
                .. slice.FileAxes.Select((_, axis) => axis == channelAxis ? ascending
                    : axis == timeAxis ? Enumerable.Range((int)offset, taken).ToArray()
                    : [axis == trialAxis ? (int)trial : slice.SplitIndex]),
            ];
            var values = ArraySlice.Read(array, picks, [channelAxis, timeAxis]);
            for (var row = 0; row < channels.Length; row++)
            {
                values.AsSpan(Array.BinarySearch(ascending, channels[row]) * taken, taken).CopyTo(destination[(row * count + done)..]);
            }

            done += taken;
        }
    }

    public override void Dispose()
    {
        array.Dispose();
        base.Dispose();
    }
}
