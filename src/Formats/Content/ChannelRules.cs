using System.Text.RegularExpressions;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>Gives channels unique names, a kind and a factor to microvolts, in the same way for every format.</summary>
internal static partial class ChannelRules
{
    public static (Channel[] Channels, double[] Gains) Apply(ChannelHeader[] headers, List<string> warnings)
    {
        var names = UniqueNames([.. headers.Select(header => header.Name)], warnings);
        var anyVoltage = headers.Any(header => Microvolts(header.Unit) is not null);
        var channels = new Channel[headers.Length];
        var gains = new double[headers.Length];
        var unscaled = new List<string>();
        var leads = ReferenceLeads.Among(names);
        for (var index = 0; index < headers.Length; index++)
        {
            var header = headers[index];
            var factor = Microvolts(header.Unit);
            var foreign = factor is null && !IsBlank(header.Unit);
            var kind = header.Kind
                ?? KindOfName(header.Name)
                ?? ((foreign && anyVoltage) || leads.Contains(names[index]) ? ChannelKind.Other : ChannelKind.Brain);
            if (foreign && kind == ChannelKind.Brain)
            {
                unscaled.Add($"{names[index]} ({header.Unit})");
            }

            var position =
                header.Position is { } at && double.IsNormal(at.X * at.X + at.Y * at.Y + at.Z * at.Z)
                    ? header.Position
                    : null;
            channels[index] = new Channel(names[index], kind, header.IsBad, position);
            gains[index] = kind == ChannelKind.Trigger ? 1 : factor ?? 1;
        }

        if (unscaled.Count > 0)
        {
            warnings.Add(
                $"the unit of {FileErrors.List(unscaled)} is not a voltage, so the values are used as they are."
            );
        }

        return (channels, gains);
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
            or ['M', 'E', 'G', ..] => ChannelKind.Other,
            _ => null,
        };

    /// <summary>
    /// For programs that call every channel EEG until told otherwise: the name then still has its say.
    /// </summary>
    public static ChannelKind? KindOfDefaultedType(string type) =>
        type.Equals("EEG", StringComparison.OrdinalIgnoreCase) ? null : KindOfType(type);

    /// <summary>Null for a name that may be an electrode's.</summary>
    public static ChannelKind? KindOfName(string name)
    {
        if (TriggerName().IsMatch(name))
        {
            return ChannelKind.Trigger;
        }

        if (SensorName().IsMatch(name))
        {
            return ChannelKind.Other;
        }

        return BodyName().Match(name).Groups[1].Value.ToUpperInvariant() switch
        {
            "EOG" => ChannelKind.Eog,
            "ECG" or "EKG" => ChannelKind.Ecg,
            "EMG" => ChannelKind.Emg,
            _ => null,
        };
    }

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

    [GeneratedRegex(
        @"^(status|trig(ger)?s?|trg|sti(m|mulus)?|events?|markers?|mkr|labels?|class|condition|"
            + @"(trigger|event|marker|din)[ _]?\d+|sti ?\d{3}|(event|trigger) (marker|channel))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TriggerName();

    [GeneratedRegex(
        @"^(pol \$|(pol )?(resp|s[ap]o2|gsr|pleth?|photic|ergo?[-\d]|acc(el)?[ _]?[xyz]|gyro|snore|airflow|"
            + "(temp|pulse|eda|ppg|ibi|bursts|suppr)( |$)))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SensorName();

    [GeneratedRegex(@"(?<![a-z])[hvlr]?(eog|ecg|ekg|emg)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BodyName();
}
