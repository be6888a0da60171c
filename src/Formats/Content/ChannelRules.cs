using System.Text.RegularExpressions;
using Polyad.Formats.Channels;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <param name="Gains">The factors to microvolts.</param>
/// <param name="Evidence">As <see cref="Recording.KindEvidence"/>.</param>
internal sealed record DescribedChannels(Channel[] Channels, double[] Gains, Dictionary<string, string> Evidence);

/// <summary>Gives channels unique names, a kind and a factor to microvolts, in the same way for every format.</summary>
internal static partial class ChannelRules
{
    /// <param name="rules">The study's own kinds, which overrule all else.</param>
    public static DescribedChannels Apply(ChannelHeader[] headers, List<string> warnings, KindRule[]? rules = null)
    {
        var names = UniqueNames([.. headers.Select(header => header.Name)], warnings);
        var context = new ChannelNames([.. headers.Select(header => header.Name)]);
        var voltages = headers.Count(header => Microvolts(header.Unit) is not null);
        var described = new DescribedChannels(new Channel[headers.Length], new double[headers.Length], []);
        var unscaled = new List<string>();
        foreach (var (index, header) in headers.Index())
        {
            var (kind, evidence) = KindOf(header, index);
            if (kind != ChannelKind.Brain)
            {
                described.Evidence[names[index]] = evidence;
            }
            else if (IsForeign(header.Unit))
            {
                unscaled.Add($"{names[index]} ({header.Unit})");
            }

            var isPlaced = header.Position is { } at && double.IsNormal(at.Dot(at));
            described.Channels[index] = new Channel(
                names[index],
                kind,
                header.IsBad,
                isPlaced ? header.Position : null
            );
            described.Gains[index] = kind == ChannelKind.Trigger ? 1 : Microvolts(header.Unit) ?? 1;
        }

        if (unscaled.Count > 0)
        {
            warnings.Add(
                $"the unit of {FileErrors.List(unscaled)} is not a voltage, so the values are used as they are."
            );
        }

        return described;

        (ChannelKind Kind, string Evidence) KindOf(ChannelHeader header, int index)
        {
            if (KindRule.KindOf(names[index], rules) is { } chosen)
            {
                return (chosen, KindRule.Evidence);
            }

            // Formats have no type for it, so it is always called EEG.
            if (header is { Kind: null or ChannelKind.Brain, IsCertain: false } && context.IsReferenceLead(index))
            {
                return (ChannelKind.Other, "its name, that of a reference lead");
            }

            if (header.Kind is { } stated)
            {
                return (stated, "the file's type for it");
            }

            if (context.KindOf(index) is { } named)
            {
                return (named, "its name");
            }

            if (IsForeign(header.Unit) && voltages > 0)
            {
                return (ChannelKind.Other, $"its unit, {FileErrors.Quote(header.Unit)}");
            }

            var isUnknown =
                IsBlank(header.Unit) && context.Electrodes[index] is { Role: ElectrodeRole.None, Series: null };
            return isUnknown && 2 * voltages > headers.Length && header.Name.Length > 0
                ? (ChannelKind.Other, "its lack of a unit among voltages")
                : (ChannelKind.Brain, "");
        }
    }

    /// <summary>Microvolts in one of this unit; null if it is no voltage.</summary>
    public static double? Microvolts(string unit)
    {
        var match = Voltage().Match(unit.Trim());
        if (!match.Success)
        {
            return null;
        }

        return match.Groups[1].Value.ToLowerInvariant() switch
        {
            "" => 1e6,
            "m" or "milli" => 1e3,
            "n" or "nano" => 1e-3,
            "p" => 1e-6,

            // Anything outside ASCII is the micro sign, in some encoding or mangled between two.
            _ => 1,
        };
    }

    public static bool IsBlank(string unit) =>
        unit.Trim().ToLowerInvariant() is "" or "n/a" or "na" or "none" or "unknown" or "?" or "-";

    /// <summary>From a type as BIDS, EEGLAB and FieldTrip write it; null if it says nothing.</summary>
    public static ChannelKind? KindOfType(string type) =>
        type.Trim().ToUpperInvariant() switch
        {
            "EEG" or "SEEG" or "ECOG" or "IEEG" or "DBS" or "LFP" => ChannelKind.Brain,
            "EOG" or "HEOG" or "VEOG" => ChannelKind.Eog,
            "ECG" or "EKG" => ChannelKind.Ecg,
            "EMG" => ChannelKind.Emg,
            "TRIG" or "TRIGGER" or "STIM" or "STATUS" => ChannelKind.Trigger,
            "MISC"
            or "OTHER"
            or "REF"
            or "GND"
            or "FID"
            or "RESP"
            or "GSR"
            or "TEMP"
            or "PPG"
            or "AUDIO"
            or "PD"
            or "ADC"
            or "DAC"
            or "EYEGAZE"
            or "PUPIL"
            or "SYSCLOCK"
            or "CLOCK"
            or "REFMAG"
            or "REFGRAD"
            or "HEADLOC"
            or "NIRS"
            or ['M', 'E', 'G', ..] => ChannelKind.Other,
            _ => null,
        };

    /// <summary>
    /// For programs that call every channel EEG until told otherwise: the name then still has its say.
    /// </summary>
    public static ChannelKind? KindOfDefaultedType(string type) =>
        type.Equals("EEG", StringComparison.OrdinalIgnoreCase) ? null : KindOfType(type);

    /// <summary>Null for a name that may be an electrode's.</summary>
    public static ChannelKind? KindOfName(string name) => ChannelNames.KindAlone(name);

    private static bool IsForeign(string unit) => Microvolts(unit) is null && !IsBlank(unit);

    private static string[] UniqueNames(string[] names, List<string> warnings)
    {
        names =
        [
            .. names.Select(
                (name, index) =>
                    name.Trim() is { Length: > 0 } trimmed ? trimmed : FormattableString.Invariant($"{index + 1}")
            ),
        ];
        var taken = names.Select(Channel.Key).ToHashSet();
        var repeated = Enumerable
            .Range(0, names.Length)
            .GroupBy(index => Channel.Key(names[index]))
            .Where(group => group.Count() > 1)
            .ToList();
        foreach (var group in repeated)
        {
            var number = 0;
            foreach (var index in group)
            {
                var stem = names[index];
                do
                {
                    names[index] = FormattableString.Invariant($"{stem}-{number++}");
                } while (!taken.Add(Channel.Key(names[index])));
            }
        }

        if (repeated.Count > 0)
        {
            var numbered = repeated.SelectMany(group => group).Select(index => names[index]);
            warnings.Add($"channels that share a label were numbered: {FileErrors.List(numbered)}.");
        }

        return names;
    }

    [GeneratedRegex(
        @"^(|m|milli|n|nano|p|u|mc|micro|mikro|[^\x00-\x3E\x40-\x7E]{1,5}) ?v(?:olts?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Voltage();
}
