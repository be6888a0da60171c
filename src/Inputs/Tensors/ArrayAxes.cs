using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Connectivity;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>What the settings say of a finished tensor's axes, which its file does not.</summary>
internal static class ArrayAxes
{
    /// <summary>
    /// The channels that are kept, in the file's order, with their indices. Edges give the channels that they join.
    /// </summary>
    public static (Channel[] Channels, int[] Indices) Channels(
        InputSettings input,
        FoundSubject subject,
        IFileSource files
    )
    {
        var slice = subject.Runs[0].Array!;
        var hasAxis = slice.FileAxes.Contains("channel");
        var channelSizes = slice.FileShape.Where((_, axis) => slice.FileAxes[axis] == "channel");
        if (channelSizes.Any(size => size != slice.Size("channel")))
        {
            throw Refusal.Of(
                $"input.axes names two channel axes, but they differ in length in {slice.Describe()}",
                "Check their order."
            );
        }

        var hasEdges = slice.FileAxes.Contains("edge");
        var joined = hasEdges ? Joined(slice.Size("edge")) : 0;
        var count = hasAxis ? slice.Size("channel") : joined;
        var names = ChannelChoice.NamesForArray(input, count, slice.ChannelNames);
        if (count == 0 && hasEdges)
        {
            // The analysis of edges refuses this count itself, and says which would do.
            return ([], []);
        }

        if (!hasAxis)
        {
            string[] unusable = (names, count) switch
            {
                (not null, _) => ["exclude"],
                (_, > 0) => ["exclude", "channels"],
                _ => ["exclude", "channels", "positions"],
            };
            Refusal.IfSet("input", input, $"needs a channel axis, and {slice.Path} has none in input.axes", unusable);
        }

        var all = names is null && slice.ChannelNames is { } own ? Named(own) : ChannelChoice.OfArray(count, names);
        all = input.Positions is null
            ? all
            : ChannelChoice.Placed(all, files, subject.One("input.positions", input.Positions, files));
        ChannelChoice.CheckExcluded(input, all);
        var chosen = (hasAxis ? ChannelChoice.Common(input, [(slice.Path, all)], "runs", []) : all).ToHashSet();
        int[] indices = [.. Enumerable.Range(0, count).Where(index => chosen.Contains(all[index]))];
        return ([.. indices.Select(index => all[index])], indices);
    }

    /// <summary>
    /// Finished tensors are joined index by index, so files that name their channels must agree on the order.
    /// </summary>
    public static void CheckSameChannels(IEnumerable<FoundRun> runs)
    {
        ArraySlice[] named = [.. runs.Select(run => run.Array!).Where(slice => slice.ChannelNames is not null)];
        static IEnumerable<string> Keys(ArraySlice slice) => slice.ChannelNames!.Select(Channel.Key);
        if (Array.Find(named, slice => !Keys(slice).SequenceEqual(Keys(named[0]))) is { } other)
        {
            throw Refusal.Of(
                $"{named[0].Path} and {other.Path} have different channels, or another order of them",
                "Save finished tensors with the same channels, in one order."
            );
        }
    }

    /// <summary>Null unless the study gives them.</summary>
    public static double[]? Frequencies(InputSettings input, ArraySlice slice)
    {
        if (!slice.FileAxes.Contains("frequency"))
        {
            Refusal.IfSet(
                "input",
                input,
                $"needs a frequency axis, and {slice.Path} has none in input.axes",
                "frequencies"
            );
        }

        var count = slice.Size("frequency");
        return input.Frequencies switch
        {
            var given when given is null || given.Length == count => given,
            [var first, var last] when count > 2 =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(index => Math.Round(first + (last - first) * index / (count - 1), 12)),
            ],
            var given => throw Refusal.Of(
                $"input.frequencies has {given!.Length} values, but {slice.Path} has {count} frequencies",
                "Give all of them, or the first and the last."
            ),
        };
    }

    /// <summary>Through these runs, each on its own clock; null without a rate.</summary>
    public static double[]? Times(InputSettings input, ArraySlice[] runs)
    {
        if (!runs[0].FileAxes.Contains("time"))
        {
            Refusal.IfSet(
                "input",
                input,
                $"needs a time axis, and {runs[0].Path} has none in input.axes",
                "rate",
                "start",
                "events"
            );
        }

        if (input.Rate is not { } rate)
        {
            Refusal.IfSet("input", input, "needs input.rate", "start", "events");
            return null;
        }

        return
        [
            .. runs.SelectMany(run =>
                Enumerable.Range(0, run.Size("time")).Select(index => (input.Start ?? 0) + index / rate)
            ),
        ];
    }

    private static Channel[] Named(IEnumerable<string> names)
    {
        var headers = names.Select(name => new ChannelHeader(name, Kind: ChannelKind.Brain) { IsCertain = true });
        return [.. ChannelRules.Apply([.. headers], []).Channels];
    }

    /// <summary>The channels that have so many pairs; 0 if no number has.</summary>
    private static int Joined(int edges) =>
        Edges.Channels(edges) is var count && Edges.Count(count) == edges ? count : 0;
}
