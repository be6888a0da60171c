using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// Lets runs with slightly different channels be planned as if they had the same, where cleaning will interpolate or
/// drop what a run lacks or marks as bad.
/// </summary>
internal static class JoinedCaps
{
    /// <summary>
    /// The runs with every brain channel that at least half of them have. The rarer ones are set aside.
    /// </summary>
    public static RunHeader[] Of(RunHeader[] runs, InputRequest request, List<string> warnings)
    {
        if (request.Clean is null or { BadChannels: BadChannelAction.Keep })
        {
            return runs;
        }

        var named = request.Input.Channels ?? [];
        var holders = runs.SelectMany(run => run.Outline.Channels)
            .Where(channel => channel.Kind == ChannelKind.Brain)
            .GroupBy(Key)
            .ToLookup(
                same => 2 * same.Count() >= runs.Length || named.Any(name => Channel.Key(name) == same.Key),
                same => same.First()
            );
        Channel[] wanted = [.. holders[true]];
        if (request.ChannelsAreFixed)
        {
            wanted =
            [
                .. wanted.UnionBy(
                    named.Where(name => ElectrodeSystem.Find(name) is not null).Select(name => new Channel(name)),
                    Key
                ),
            ];
        }

        string[] rare =
        [
            .. holders[false].Where(channel => IsAskedFor(channel, request.Input)).Select(channel => channel.Name),
        ];
        if (rare.Length > 0)
        {
            warnings.Add($"Left out, as fewer than half of the recordings have them: {Words.List(rare, 12)}.");
        }

        return
        [
            .. runs.Select(run => run with { Outline = new Completed(run.Outline, wanted, request.Clean.BadChannels) }),
        ];
    }

    private static bool IsAskedFor(Channel channel, InputSettings input) =>
        input.Channels?.Any(name => ChannelChoice.Matches(name, channel.Name)) != false
        && input.Exclude?.Any(name => ChannelChoice.Matches(name, channel.Name)) != true;

    private static string Key(Channel channel) => Channel.Key(channel.Name);

    private sealed class Completed : DerivedRecording
    {
        public Completed(Recording outline, Channel[] wanted, BadChannelAction action)
            : base(outline)
        {
            var keys = wanted.Select(Key).ToHashSet();
            var own = outline.Channels.Select(channel =>
                channel with
                {
                    IsBad = channel.IsBad && action != BadChannelAction.Interpolate,
                    Kind =
                        channel.Kind == ChannelKind.Brain && !keys.Contains(Key(channel))
                            ? ChannelKind.Other
                            : channel.Kind,
                }
            );

            // Another head's measured position would not lie on this one.
            Channels = [.. own.UnionBy(wanted.Select(channel => new Channel(channel.Name)), Key)];
        }

        public override IReadOnlyList<Channel> Channels { get; }

        public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination) =>
            throw new InvalidOperationException("Planning reads no samples.");
    }
}
