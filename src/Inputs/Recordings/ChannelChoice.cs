using System.Globalization;
using Polyad.Formats.Channels;
using Polyad.Formats.Metadata;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>Decides which channels are used, and matches them by name between files.</summary>
internal static class ChannelChoice
{
    public static Channel[] OfArray(int count, string[]? names) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => new Channel(names?[index] ?? index.ToString(CultureInfo.InvariantCulture))),
        ];

    /// <summary>
    /// <c>input.channels</c> names an array's channels when it has a different word for every one. Where the file has
    /// names of its own, a list with any of them chooses instead, since renaming would swap channels.
    /// </summary>
    public static string[]? NamesForArray(InputSettings input, int count, string[]? own) =>
        input.Channels is { } names
        && names.DistinctBy(Channel.Key).Count() == count
        && names.Length == count
        && !names.All(name => int.TryParse(name, CultureInfo.InvariantCulture, out var index) && index < count)
        && !names.Any(name => own?.Any(label => Matches(name, label)) == true)
            ? names
            : null;

    /// <summary>With the positions that a file of <c>input.positions</c> gives them.</summary>
    public static Channel[] Placed(IReadOnlyList<Channel> channels, IFileSource files, string path) =>
        [
            .. channels.Zip(
                PositionTable.Read(files, path, [.. channels.Select(channel => channel.Name)]),
                (channel, position) => channel with { Position = position, IsPlacedByUser = position is not null }
            ),
        ];

    /// <summary>A warning that names the channels for which a file of positions has none, if there are any.</summary>
    public static string[] Unplaced(IEnumerable<Channel> channels, string path) =>
        channels.Where(channel => channel is { Kind: ChannelKind.Brain, Position: null }).ToArray()
            is { Length: > 0 } absent
            ? [$"{path} has no position for {Names(absent)}."]
            : [];

    /// <summary>Whether a name, or a pattern with *, stands for this label.</summary>
    public static bool Matches(string pattern, string label) => KindRule.Matches(pattern, label);

    public static int IndexOf(IReadOnlyList<Channel> channels, string name, string key, string path)
    {
        var wanted = Channel.Key(name);
        var index = Array.FindIndex([.. channels], channel => Channel.Key(channel.Name) == wanted);
        return index >= 0 ? index : throw Absent(key, name, path, channels);
    }

    /// <summary>The channels that all of these files give, in the first one's order and spelling.</summary>
    /// <param name="who">What the files are to each other, such as "subjects".</param>
    public static Channel[] Common(
        InputSettings input,
        IReadOnlyList<(string Path, IReadOnlyList<Channel> Channels)> files,
        string who,
        List<string> warnings
    )
    {
        Channel[][] chosen = [.. files.Select(file => Candidates(input, file.Path, file.Channels))];
        var bad = chosen
            .SelectMany(channels => channels)
            .Where(channel => channel.IsBad && !IsNamed(input, channel))
            .DistinctBy(Key)
            .ToArray();

        // A signal can give a channel away in one file and not in the next.
        var notBrain = files
            .SelectMany(file => file.Channels)
            .Where(channel => channel.Kind != ChannelKind.Brain && !IsNamed(input, channel));
        Channel[] disputed = [.. chosen.SelectMany(channels => channels).IntersectBy(notBrain.Select(Key), Key)];
        var badKeys = bad.Concat(disputed).Select(Key).ToHashSet();
        chosen = [.. chosen.Select(channels => channels.Where(channel => !badKeys.Contains(Key(channel))).ToArray())];
        if (Array.FindIndex(chosen, channels => channels.Length == 0) is var empty and >= 0)
        {
            var (path, had) = files[empty];
            throw had.Count == 0
                ? Refusal.Of($"{path} holds no signals", "A file of annotations belongs in input.events.")
                : Refusal.Of(
                    $"{path} has no channel left to analyse, of {Names(had)}",
                    "Trigger, ECG, EOG and bad channels are used only when input.channels names them; "
                        + "input.kinds corrects a kind."
                );
        }

        foreach (var (index, channels) in chosen.Index().Skip(1))
        {
            Channel[] lacking = [.. chosen[0].ExceptBy(channels.Select(Key), Key)];
            Channel[] extra = [.. channels.ExceptBy(chosen[0].Select(Key), Key)];
            if (lacking.Length + extra.Length > 0)
            {
                var difference = (lacking, extra) switch
                {
                    (_, []) => $"lacks {Names(lacking)}",
                    ([], _) => $"also has {Names(extra)}",
                    _ => $"lacks {Names(lacking)}, and also has {Names(extra)}",
                };
                throw Refusal.Of(
                    $"The {who} have different channels: compared with {files[0].Path}, {files[index].Path} {difference}",
                    "Leave those out with input.exclude, or list the common ones in input.channels."
                );
            }
        }

        if (bad.Length > 0)
        {
            var source =
                files.Count == 1 ? files[0].Path : $"one or more of {Words.List(files.Select(file => file.Path), 3)}";
            warnings.Add(
                $"Left out, as marked bad in {source}: {Names(bad)}. To use a bad channel, name it in input.channels."
            );
        }

        if (disputed.Length > 0)
        {
            warnings.Add(
                $"Left out of all the {who}, as no brain channels in some: {Names(disputed)}. "
                    + "input.kinds overrules that."
            );
        }

        return chosen[0];
    }

    /// <summary>A slip in a name would otherwise leave the channel in without a word.</summary>
    public static void CheckExcluded(InputSettings input, IReadOnlyList<Channel> all)
    {
        if (input.Exclude?.FirstOrDefault(name => !all.Any(channel => Matches(name, channel.Name))) is { } absent)
        {
            throw Absent("input.exclude", absent, "the input", [.. all.DistinctBy(Key)]);
        }
    }

    private static Channel[] Candidates(InputSettings input, string path, IReadOnlyList<Channel> channels)
    {
        var wanted = input.Channels?.SelectMany(name =>
            channels.Where(channel => Matches(name, channel.Name)).ToArray() is { Length: > 0 } found
                ? found
                : throw Absent("input.channels", name, path, channels)
        );
        return
        [
            .. (wanted?.DistinctBy(Key) ?? channels)
                .Where(channel => channel.Kind == ChannelKind.Brain || IsNamed(input, channel))
                .Where(channel => input.Exclude?.Any(name => Matches(name, channel.Name)) != true),
        ];
    }

    // A wildcard does not name a channel: "C*" must not bring back a bad C3.
    private static bool IsNamed(InputSettings input, Channel channel) =>
        input.Channels?.Any(name => Channel.Key(name) == Key(channel)) == true;

    private static string Key(Channel channel) => Channel.Key(channel.Name);

    private static string Names(IEnumerable<Channel> channels) =>
        Words.List(channels.Select(channel => channel.Name), 12);

    private static InputException Absent(string key, string name, string path, IReadOnlyList<Channel> channels) =>
        Refusal.Of(
            $"{key} has \"{name}\", but {path} has no such channel",
            $"It has {Names(channels)}.{Spelling.Suggest(name, channels.Select(channel => channel.Name.TrimEnd('.')))}"
        );
}
