using System.Numerics.Tensors;
using Polyad.Formats.Arrays;
using Polyad.Formats.Content;
using Polyad.Formats.Events;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Variables;
using Polyad.Inputs.Files;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// An array with channel and time axes, and perhaps a trial axis, in any order. Without a unit, its values are
/// microvolts.
/// </summary>
internal sealed class ArrayRecording : Recording
{
    private readonly ArrayFile array;
    private readonly ArraySlice slice;
    private readonly int length;
    private readonly int channelAxis;
    private readonly int timeAxis;
    private readonly int trialAxis;
    private readonly double[] gains;
    private readonly Lazy<(RecordedEvent[] Events, string[] Warnings)> decoded;

    private ArrayRecording(
        ArrayFile array,
        ArraySlice slice,
        double? givenRate,
        double start,
        string[]? names,
        ReadOptions? options
    )
    {
        var notes = array.Notes;
        var axes = slice.FileAxes;
        var warnings = new List<string>();
        var rate = givenRate
            ?? notes.Rate()
            ?? throw Refusal.Of(
                $"input.rate is missing, and the array in {slice.Path} has no sampling rate of its own",
                "Give it in hertz."
            );
        if (notes.Rate() is { } stated && Math.Abs(stated - rate) > 1e-6 * rate)
        {
            warnings.Add(
                FormattableString.Invariant($"it gives {stated} Hz and input.rate is {rate}; input.rate is used.")
            );
        }

        if (names is null && slice.ChannelNames is null && notes.Channels().Length is > 0 and var listed)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"its {listed} channel names do not fit a channel axis of {slice.Size("channel")}, and were ignored. Check input.axes."
                )
            );
        }

        this.array = array;
        this.slice = slice;
        length = slice.Size("time");
        Rate = rate;
        channelAxis = axes.IndexOf("channel");
        timeAxis = axes.IndexOf("time");
        trialAxis = axes.IndexOf("trial");

        // Channels that the study names are all meant for the analysis, whatever they are called.
        var units = UnitsOf(notes, slice.Size("channel"), warnings);
        var bad = notes.BadChannels().Select(Channel.Key).ToHashSet();
        (Channels, gains, KindEvidence) = ChannelRules.Apply(
            [
                .. ChannelChoice
                    .OfArray(slice.Size("channel"), names ?? slice.ChannelNames)
                    .Zip(units, (channel, unit) =>
                        new ChannelHeader(
                            channel.Name,
                            unit,
                            names is null ? null : ChannelKind.Brain,
                            bad.Contains(Channel.Key(channel.Name))
                        )
                        {
                            IsCertain = names is not null,
                        }
                    ),
            ],
            warnings,
            options?.Kinds
        );
        Segments =
        [
            .. Enumerable
                .Range(0, slice.Size("trial"))
                .Select(trial => new Segment(
                    (long)trial * length,
                    length,
                    trialAxis < 0 ? start : (double)trial * length / rate
                )),
        ];
        Trials = trialAxis < 0 ? null : new TrialLayout(start, [.. Enumerable.Repeat("", Segments.Count)]);
        var noted = trialAxis < 0 ? notes.Events(warnings) : [];
        var marks = noted.Where(item => BreakMarks.IsBreak(item, options?.NoBreaks)).Select(item => item.Onset);
        Segments = BreakMarks.Split(Segments, marks, rate);
        decoded = new(() =>
        {
            var triggers = trialAxis < 0 ? Triggers.Find(this, options?.TriggerMask, warnings) : [];
            return (
                [.. noted.Concat(triggers).OrderBy(item => item.Onset)],
                [.. warnings.Select(warning => $"{slice.Path}: {warning}")]
            );
        });
    }

    /// <summary>Its file's own notes give whatever is null.</summary>
    public static ArrayRecording Open(
        IFileSource source,
        ArraySlice slice,
        double? rate,
        double start,
        string[]? names,
        ReadOptions? options
    ) =>
        FileSet.Read(source, files => new ArrayRecording(
            files.Hold(ArrayFile.Open(source, slice.Path, slice.Variable)),
            slice,
            rate,
            start,
            names,
            options
        ));

    public override IReadOnlyList<RecordedEvent> Events => decoded.Value.Events;

    public override IReadOnlyList<string> Warnings => decoded.Value.Warnings;

    public override IReadOnlyDictionary<string, string> KindEvidence { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Rate { get; }

    public override long Samples => (long)slice.Size("trial") * length;

    public override IReadOnlyList<Segment> Segments { get; }

    public override TrialLayout? Trials { get; }

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        int[] ascending = [.. channels.ToArray().Distinct().Order()];
        for (var done = 0; done < count; )
        {
            var (trial, offset) = Math.DivRem(start + done, length);
            var taken = (int)Math.Min(count - done, length - offset);
            int[][] picks =
            [
                .. slice.FileAxes.Select(int[] (_, axis) => [axis == trialAxis ? (int)trial : slice.SplitIndex]),
            ];
            picks[channelAxis] = ascending;
            picks[timeAxis] = [.. Enumerable.Range((int)offset, taken)];
            var values = ArraySlice.Read(array, picks, [channelAxis, timeAxis]);
            for (var row = 0; row < channels.Length; row++)
            {
                var stored = values.AsSpan(Array.BinarySearch(ascending, channels[row]) * taken, taken);
                TensorPrimitives.Multiply(stored, gains[channels[row]], destination[(row * count + done)..]);
            }

            done += taken;
        }
    }

    public override void Dispose()
    {
        array.Dispose();
        base.Dispose();
    }

    private static string[] UnitsOf(ArrayNotes notes, int channels, List<string> warnings)
    {
        var units = notes.Units();
        if (units.Length == channels)
        {
            return units;
        }

        var agree = units.Distinct().Count() <= 1;
        if (!agree)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"its {units.Length} units do not fit a channel axis of {channels}, so its values are taken as microvolts."
                )
            );
        }

        return [.. Enumerable.Repeat(agree ? units.FirstOrDefault("") : "", channels)];
    }
}
