using Polyad.Formats.Bids;
using Polyad.Formats.Events;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>How to open one run as it is in its file.</summary>
internal sealed record RunSource(string Path)
{
    public ArraySlice? Array { get; init; }

    public bool IsBids { get; init; }

    public string? Variable { get; init; }

    public double? Rate { get; init; }

    public double Start { get; init; }

    /// <summary>
    /// For an array, its channels' names. For a recording, the channels that are wanted even if they are at another
    /// rate.
    /// </summary>
    public string[]? Named { get; init; }

    /// <summary>
    /// A channel at another rate is offered too when it is excluded, so that excluding it is no error.
    /// </summary>
    public string[] Excluded { get; init; } = [];

    /// <summary>The times that are marked bad, in which a sample need not be a number.</summary>
    public Interval[] BadSpans { get; init; } = [];

    public ReadOptions? Options { get; init; }

    /// <summary>The times at which a table of events marks a pause or a join.</summary>
    public double[] Breaks { get; init; } = [];

    public static RunSource Of(FoundRun run, InputRequest request)
    {
        var (input, preprocess) = request;
        if (run.Array is not { } array)
        {
            Refusal.IfSet(
                "input",
                input,
                $"applies only to plain arrays, and {run.Path} is a recording",
                "axes",
                "start"
            );
            return new(run.Path)
            {
                IsBids = input.Bids is not null,
                Variable = input.Variable,
                Rate = input.Rate,
                Named = [.. input.Channels ?? [], .. preprocess.Reference ?? []],
                Excluded = input.Exclude ?? [],
                Options = MeaningSettings.Of(request),
            };
        }

        if (!array.Axes().Except(["trial"]).Order().SequenceEqual(["channel", "time"]))
        {
            throw Refusal.Of(
                $"input.axes gives {run.Path} the axes {string.Join(", ", array.Axes())}",
                "A recording has the axes channel and time, and may have trial; a finished tensor has frequency, edge "
                    + "or two channel axes."
            );
        }

        return new(run.Path)
        {
            Array = array,
            Rate = input.Rate,
            Start = input.Start ?? 0,
            Named = ChannelChoice.NamesForArray(input, array.Size("channel"), array.ChannelNames),
            Options = MeaningSettings.Of(request),
        };
    }

    public Recording Open(IFileSource files) => Open(files, out _);

    /// <param name="file">The recording that the result wraps and owns; null for an array.</param>
    public Recording Open(IFileSource files, out FileRecording? file)
    {
        if (Array is not null)
        {
            file = null;
            return WithBreaks(ArrayRecording.Open(files, Array, Rate, Start, Named, Options));
        }

        file = IsBids
            ? BidsDataset.Open(files, Path, Options)
            : RecordingFile.Open(files, Path, Variable, Rate, Options);
        return WithBreaks(WithOtherRates(file));
    }

    public Recording WithBreaks(Recording recording) => Breaks.Length == 0 ? recording : new Broken(recording, Breaks);

    private Recording WithOtherRates(FileRecording recording)
    {
        var named = (Named ?? [])
            .Select(Channel.Key)
            .Except(recording.Channels.Select(channel => Channel.Key(channel.Name)))
            .ToHashSet();
        (Recording, int)[] others =
        [
            .. from other in recording.OtherRates
            let resampled = new ResampledRecording(other, recording.Rate)
            from channel in other.Channels.Index()
            where
                named.Contains(Channel.Key(channel.Item.Name))
                || Excluded.Any(name => ChannelChoice.Matches(name, channel.Item.Name))
            select ((Recording)resampled, channel.Index),
        ];
        return others.Length == 0 ? recording : new ExtendedRecording(recording, others);
    }

    private sealed class Broken(Recording source, double[] breaks) : DerivedRecording(source)
    {
        public override IReadOnlyList<Segment> Segments { get; } =
            BreakMarks.Split(source.Segments, breaks, source.Rate);

        public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination) =>
            Source.Read(channels, start, count, destination);
    }
}
