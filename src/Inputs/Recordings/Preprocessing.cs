using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// The steps from a run as it is in its file to the signals that are analysed. Nothing is computed until it is read.
/// </summary>
/// <param name="Chosen">The channels taken from each run, by name.</param>
internal sealed record Preprocessing(Channel[] Chosen, PreprocessSettings Settings)
{
    private const double MostFilterTaps = 1 << 22;

    /// <summary>
    /// For a bipolar reference, the two names of each pair. One that has lost a channel is passed over.
    /// </summary>
    public string[][]? Pairs { get; init; }

    /// <summary>Whether an entry of <c>preprocess.reference</c> names a kind of reference, and not a channel.</summary>
    public static bool IsMontageWord(string name) =>
        name.ToLowerInvariant() is "none" or "average" or "bipolar" or "csd";

    /// <summary>The channels that it gives.</summary>
    public Channel[] Outputs(string path)
    {
        var references = (Settings.Reference ?? [])
            .Where(name => !IsMontageWord(name))
            .Select(name => new Channel(name));
        using var signals = Referenced(new MemoryRecording([.. Chosen, .. references], 1, new Matrix(0, 0)), path);
        return [.. signals.Channels];
    }

    /// <param name="mix">The run's part of a <see cref="FittedStep"/>.</param>
    public Recording Apply(Recording raw, RunSource run, ChannelMix? mix = null)
    {
        var path = run.Path;
        var finite = new FiniteRecording(raw, path, [.. run.BadSpans.Select(span => (span.From, span.To))]);
        var signals = Referenced(mix?.Apply(finite) ?? finite, path);
        signals = Filters(raw.Rate, path).Aggregate(signals, (source, filter) => new FilteredRecording(source, filter));
        if (Settings.Resample is { } rate && rate != raw.Rate)
        {
            signals = raw.Rate / rate is <= 1000 and >= 0.01
                ? new ResampledRecording(signals, rate)
                : throw Refusal.Of(
                    $"preprocess.resample = {rate} is too far from the {raw.Rate} Hz of {path}",
                    "Give the new rate in hertz."
                );
        }

        if (Settings.Crop is not var (from, to))
        {
            return signals;
        }

        if (raw.Trials is not null)
        {
            throw Refusal.Of(
                $"preprocess.crop does not apply to {path}, which is cut into trials",
                "Use epochs.window."
            );
        }

        var cropped = new CroppedRecording(signals, from, to);
        var end = raw.Segments[^1].Time + raw.Segments[^1].Length / raw.Rate;
        return cropped.Samples > 0
            ? cropped
            : throw Refusal.Of(
                $"preprocess.crop = [{from}, {to}] leaves nothing of {path}, which runs from {raw.Segments[0].Time:0.###} to {end:0.###} s",
                "Choose times within it."
            );
    }

    public List<FirFilter> Filters(double rate, string path)
    {
        List<FirFilter> filters = [];
        if (Settings.Bandpass is not null)
        {
            Refusal.IfSet("preprocess", Settings, "cannot be given with preprocess.bandpass", "highpass");
        }

        if (
            (Settings.Bandpass ?? (Settings.Highpass is { } edge ? new Interval(edge, rate / 2) : null))
            is var (from, to)
        )
        {
            var key = Settings.Bandpass is null ? "preprocess.highpass" : "preprocess.bandpass";
            if (to > rate / 2 || from >= rate / 2)
            {
                throw Refusal.Of(
                    $"{key} reaches {Math.Max(from, to)} Hz, beyond the Nyquist frequency of {path}, {rate / 2} Hz",
                    "Choose a lower one."
                );
            }

            var narrowest = Math.Min(from > 0 ? from : rate, to < rate / 2 ? rate / 2 - to : rate);
            filters.Add(
                rate / narrowest < MostFilterTaps / 4
                    ? FirFilter.BandPass(rate, from, to)
                    : throw Refusal.Of(
                        $"{key} comes within {narrowest} Hz of 0 or of the Nyquist frequency, which needs too long a filter",
                        "Move that edge."
                    )
            );
        }

        if (Settings.Notch is [_, ..])
        {
            double[] lines = [.. Settings.Notch.Distinct().Order()];
            if (lines[^1] > rate / 2)
            {
                throw Refusal.Of(
                    $"preprocess.notch has {lines[^1]} Hz, beyond the Nyquist frequency of {path}, {rate / 2} Hz",
                    "Remove it."
                );
            }

            // Notches that overlap would cancel in a sum, so they go one after another.
            var apart = lines
                .Zip(lines.Skip(1))
                .All(pair =>
                    pair.Second - pair.First > FirFilter.NotchReach(pair.First) + FirFilter.NotchReach(pair.Second)
                );
            filters.AddRange(lines.Chunk(apart ? lines.Length : 1).Select(together => FirFilter.Notch(rate, together)));
        }

        return filters;
    }

    private Recording Referenced(Recording raw, string path)
    {
        var indices = raw
            .Channels.Index()
            .DistinctBy(channel => Channel.Key(channel.Item.Name))
            .ToDictionary(channel => Channel.Key(channel.Item.Name), channel => channel.Index);
        int[] signals = [.. Chosen.Select(channel => indices[Channel.Key(channel.Name)])];
        int[] brain = [.. signals.Where((_, index) => Chosen[index].Kind == ChannelKind.Brain)];
        var word = Settings.Reference switch
        {
            [var only] => only.ToLowerInvariant(),
            null or [] => "none",
            _ => "",
        };
        if (word == "bipolar")
        {
            string[] names = [.. Chosen.Select(channel => channel.Name)];
            (int First, int Second)[] pairs =
            [
                .. (Pairs ?? [])
                    .Where(pair => pair.All(names.Contains))
                    .Select(pair => (Array.IndexOf(names, pair[0]), Array.IndexOf(names, pair[1]))),
            ];
            return pairs.Length > 0
                ? new Montage(
                    raw,
                    [.. pairs.Select(pair => Between(Chosen[pair.First], Chosen[pair.Second]))],
                    [.. pairs.Select(pair => signals[pair.First])],
                    [.. pairs.Select(pair => new[] { signals[pair.Second] })]
                )
                : throw Refusal.Of(
                    $"preprocess.reference = \"bipolar\" finds no neighbours among {Words.List(names)} in {path}",
                    "It needs contacts numbered along a shaft, or the 10-20 system's chains."
                );
        }

        int[] reference = word switch
        {
            "none" or "csd" => [],
            "average" => brain.Length > 1
                ? brain
                : throw Refusal.Of(
                    $"preprocess.reference = \"average\" needs two brain channels or more, and {path} gives {brain.Length}",
                    "Choose more."
                ),
            _ => [.. Settings.Reference!.Select(name => ReferenceIndex(raw, name, path)).Distinct()],
        };
        var montage = new Montage(
            raw,
            Chosen,
            signals,
            [.. Chosen.Select(channel => channel.Kind == ChannelKind.Brain ? reference : [])]
        );
        return word == "csd" ? new CurrentSourceDensity(montage, Directions(path)) : montage;
    }

    private static int ReferenceIndex(Recording raw, string name, string path) =>
        raw.Channels.Any(channel => ChannelChoice.Matches(name, channel.Name))
        || Spelling.Nearest(name, ["average", "bipolar", "csd"]) is not { } meant
        || name.Length < 3
            ? ChannelChoice.IndexOf(raw.Channels, name, "preprocess.reference", path)
            : throw Refusal.Of(
                $"preprocess.reference has \"{name}\", which is no channel of {path}",
                $"Did you mean \"{meant}\", on its own?"
            );

    private static Channel Between(Channel first, Channel second) =>
        new(
            $"{first.Name.TrimEnd('.')}-{second.Name.TrimEnd('.')}",
            first.Kind,
            Position: 0.5 * (first.Position + second.Position)
        );

    private Position[] Directions(string path)
    {
        Position[] measured = [.. Chosen.Select(channel => channel.Position).OfType<Position>()];
        if (measured.Length == Chosen.Length && Scalp.FitSphere(measured) is var (centre, _))
        {
            return [.. measured.Select(position => position - centre)];
        }

        var sites = ElectrodeSystem.Locate([.. Chosen.Select(channel => channel.Name)]);
        string[] unknown = [.. Chosen.Where((_, index) => sites[index] is null).Select(channel => channel.Name)];
        var lack = unknown.Length > 0 ? "no such place for " + Words.List(unknown) : "too few";
        return unknown.Length == 0 && sites.Length >= 4
            ? [.. sites.Select(site => site!.Value)]
            : throw Refusal.Of(
                $"preprocess.reference = \"csd\" needs four channels or more, all placed on the scalp, and {path} has {lack}",
                "Give input.positions, or leave channels without one out with input.exclude."
            );
    }
}
