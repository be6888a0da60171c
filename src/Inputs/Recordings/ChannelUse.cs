using Polyad.Formats.Channels;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

internal sealed record LeftOutChannel(string Name, string Reason);

/// <summary>
/// What becomes of each channel in the files of one subject, or of several for whom that is the same.
/// </summary>
/// <param name="Pairs">The channels of a bipolar montage, which are made of those that are used.</param>
internal sealed record ChannelUse(string[] Subjects, string[] Used, LeftOutChannel[] LeftOut, string[] Pairs)
{
    public static ChannelUse Of(SubjectRecordings subject, RunHeader[] runs, InputSettings input)
    {
        var preprocessing = subject.Source.Preprocessing;
        var chosen = preprocessing.Chosen.Select(channel => channel.Name).ToArray();
        string[] used = preprocessing.Pairs is { } pairs
            ? [.. chosen.Intersect(pairs.SelectMany(pair => pair))]
            : chosen;
        var chosenKeys = chosen.Select(Channel.Key).ToHashSet();
        var recorded =
            from run in runs
            from channel in run.Outline.Channels
            where !chosenKeys.Contains(Channel.Key(channel.Name))
            group Reason(channel, run.Outline, input) by channel.Name into reasons
            select new LeftOutChannel(
                reasons.Key,
                reasons.FirstOrDefault(reason => reason is not null) ?? "bad, or no brain channel, in other recordings"
            );
        var resampled = runs.SelectMany(run => run.AtOtherRates).Where(name => !chosenKeys.Contains(Channel.Key(name)));
        IEnumerable<LeftOutChannel> leftOut =
        [
            .. recorded,
            .. resampled.Select(name => new LeftOutChannel(name, "recorded at another sampling rate")),
            .. chosen.Except(used).Select(name => new LeftOutChannel(name, "part of no bipolar pair")),
        ];
        return new ChannelUse(
            [subject.Name],
            used,
            [.. leftOut.DistinctBy(channel => Channel.Key(channel.Name))],
            preprocessing.Pairs is null ? [] : [.. subject.Channels.Select(channel => channel.Name)]
        );
    }

    /// <summary>A warning about channels that are used as brain channels, and whose names speak against it.</summary>
    public IEnumerable<string> Doubts(InputSettings input)
    {
        string[] doubtful =
        [
            .. Used.Zip(ChannelGroups.Of(Used))
                .Where(pair =>
                    pair.Second.Role == ElectrodeRole.Spare || ChannelNames.KindAlone(pair.First) is not null
                )
                .Select(pair => pair.First)
                .Where(name => !MeaningSettings.IsMeant(input, name)),
        ];
        return doubtful.Length == 0
            ? []
            :
            [
                $"Used as brain channels, though named like spare inputs or sensors: {Words.List(doubtful, 12)}. "
                    + "Say what they are in input.kinds.",
            ];
    }

    /// <summary>Rows of a verdict and the channels that it covers.</summary>
    public IEnumerable<(string Verdict, string[] Channels)> Rows() =>
        [
            ("used", Used),
            .. Pairs.Length > 0 ? [("bipolar pairs", Pairs)] : Array.Empty<(string, string[])>(),
            .. LeftOut
                .GroupBy(channel => channel.Reason, channel => channel.Name)
                .Select(same => ($"left out as {same.Key}", same.ToArray())),
        ];

    /// <summary>Null where this file gives none.</summary>
    private static string? Reason(Channel channel, Recording outline, InputSettings input)
    {
        if (input.Exclude?.Any(name => ChannelChoice.Matches(name, channel.Name)) == true)
        {
            return "listed in input.exclude";
        }

        if (outline.KindEvidence.TryGetValue(channel.Name, out var evidence))
        {
            var kind = channel.Kind switch
            {
                ChannelKind.Other => "no brain channel",
                ChannelKind.Trigger => "a trigger channel",
                _ => SettingType.Word(channel.Kind).ToUpperInvariant(),
            };
            return $"{kind}, by {evidence}";
        }

        if (input.Channels?.Any(name => ChannelChoice.Matches(name, channel.Name)) == false)
        {
            return "not listed in input.channels";
        }

        return channel switch
        {
            { IsBad: true } => "marked bad",
            { Kind: not ChannelKind.Brain } => "missing from most other recordings",
            _ => null,
        };
    }
}
