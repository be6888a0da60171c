using Polyad.Numerics.Statistics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Channels;

/// <summary>
/// Looks at a few pieces of each supposed brain channel for what no name gives away: counters, clocks, stepped levels,
/// and amplitudes far from the rest. A scalp site is never left out for its signal, as it is then a bad electrode.
/// </summary>
internal sealed class SignalScreen
{
    private const int Pieces = 8;
    private const int PieceSamples = 512;
    private const int FewestSamples = 64;

    /// <summary>
    /// A channel that is flat in the pieces may have rare pulses, and so much of it is searched for them.
    /// </summary>
    private const int MostSamplesOfAFlatChannel = 1 << 17;

    // Ratios to the median channel's spread. Contacts in one patient differ by up to some tens.
    private const double UnusualRatio = 100;
    private const double ImpossibleRatio = 1000;

    // In microvolts. Where the others are dead, or in another unit, the odd one is the brain channel.
    private const double LargestBrainSpread = 500;
    private const double SmallestBrainSpread = 0.1;

    private readonly Dictionary<string, string> evidence;
    private readonly List<string> warnings = [];

    /// <param name="isMeant">Whether the study asks for this channel, whatever it holds.</param>
    public SignalScreen(Recording recording, string path, Func<string, bool> isMeant)
    {
        evidence = new(recording.KindEvidence);
        Channels = [.. recording.Channels];
        int[] brain =
        [
            .. Enumerable.Range(0, Channels.Length).Where(index => Channels[index].Kind == ChannelKind.Brain),
        ];
        if (brain.Length < 2 || recording.Samples < FewestSamples)
        {
            return;
        }

        var traits = Measure(recording, brain);
        SignalTraits[] lively = [.. traits.Where(trait => trait is { Changing: > 0.5, Counts: false })];
        if (lively.Length == 0)
        {
            return;
        }

        var usual = lively.Select(trait => trait.Spread).LowerMedian();
        var electrodes = ChannelGroups.Of([.. brain.Select(index => Channels[index].Name)]);
        List<string> leftOut = [];
        List<string> faulty = [];
        foreach (var (index, trait, electrode) in brain.Zip(traits, electrodes))
        {
            var name = Channels[index].Name;
            if (isMeant(name) || Channels[index].IsBad)
            {
                continue;
            }

            if (Objection(trait, usual, electrode.Role) is { } objection)
            {
                Channels[index] = Channels[index] with { Kind = ChannelKind.Other };
                evidence[name] = $"its signal, which {objection}";
                leftOut.Add($"{name} {objection}");
            }
            else if (trait.HoldsLevels || (usual > 0 && trait.Spread > UnusualRatio * usual))
            {
                faulty.Add(name);
            }
        }

        if (leftOut.Count > 0)
        {
            warnings.Add(
                $"{path}: left out, as their signals are not a brain's: {string.Join("; ", leftOut)}. "
                    + "To use one, list it as brain in input.kinds."
            );
        }

        if (faulty.Count > 0)
        {
            warnings.Add(
                Invariant(
                    $"{path}: used, though stuck at constant levels or over {UnusualRatio} times the median channel: "
                ) + $"{FileErrors.List(faulty)}. Leave bad electrodes out with input.exclude."
            );
        }
    }

    /// <summary>The recording's, with those that were found out as <see cref="ChannelKind.Other"/>.</summary>
    public Channel[] Channels { get; }

    public IReadOnlyDictionary<string, string> Evidence => evidence;

    public IReadOnlyList<string> Warnings => warnings;

    private static string? Objection(SignalTraits trait, double usual, ElectrodeRole role)
    {
        var isContact = role == ElectrodeRole.Contact;
        var isLarge = trait.Spread > Math.Max(LargestBrainSpread, (isContact ? ImpossibleRatio : UnusualRatio) * usual);
        var isSmall = trait.Spread < Math.Min(SmallestBrainSpread, usual / UnusualRatio) && usual > SmallestBrainSpread;
        return trait switch
        {
            _ when role == ElectrodeRole.Scalp || trait.IsFlat => null,
            { Counts: true } => "counts up like a clock",
            { HoldsLevels: true } => isContact && !trait.IsWholeNumbers ? null : "steps between constant levels",
            _ when isLarge => Invariant($"is {trait.Spread / usual:N0} times the median channel"),
            _ when isSmall && !isContact => "is under a hundredth of the median channel",
            _ => null,
        };
    }

    private static SignalTraits[] Measure(Recording recording, int[] channels)
    {
        SignalTraits[] traits = [.. channels.Select(_ => new SignalTraits())];
        var length = (int)Math.Min(PieceSamples, recording.Samples);
        var pieces = Math.Min(Pieces, recording.Samples / length);
        var values = new double[channels.Length * length];
        int[] all = [.. Enumerable.Range(0, channels.Length)];
        for (var piece = 0; piece < pieces; piece++)
        {
            Show(all, (recording.Samples - length) * (2 * piece + 1) / (2 * pieces));
        }

        int[] flat = [.. all.Where(row => traits[row].IsFlat)];
        var end = flat.Length == 0 ? 0 : Math.Min(recording.Samples, MostSamplesOfAFlatChannel);
        for (var start = 0; start + length <= end; start += length - 1)
        {
            Show(flat, start);
        }

        return traits;

        void Show(int[] rows, long start)
        {
            recording.Read([.. rows.Select(row => channels[row])], start, length, values);
            foreach (var (place, row) in rows.Index())
            {
                traits[row].Add(values.AsSpan(place * length, length));
            }
        }
    }
}
