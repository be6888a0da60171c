using System.Text.RegularExpressions;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Channels;

/// <summary>
/// What the names in one recording say of its channels' kinds. Clinicians name shafts freely, so TEMP is a thermometer
/// while TEMP 1 and TEMP 2 are contacts in the temporal lobe, and A2-A1 is the difference of the ears only on a scalp.
/// </summary>
internal sealed partial class ChannelNames
{
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int SitesOfAScalpRecording = 3;

    private static readonly string[] FirstFive = ["1", "2", "3", "4", "5"];

    private readonly string[] bare;
    private readonly IReadOnlyList<string> names;
    private readonly bool hasShafts;
    private readonly ILookup<string, string> numbersByWord;

    public ChannelNames(IReadOnlyList<string> names)
    {
        this.names = names;
        bare = [.. names.Select(ChannelGroups.Bare)];
        Electrodes = ChannelGroups.Of(names);
        numbersByWord = bare.SelectMany(name => WordAndNumber().Matches(name))
            .ToLookup(match => match.Groups["word"].Value, match => match.Groups["number"].Value);
        // C1-C2 is a pair of sites too, but far more often the tip of a shaft.
        ScalpSites = Electrodes.Count(item =>
            item.Role == ElectrodeRole.Scalp
            && !EarDifference().IsMatch(item.Bare)
            && !FirstContacts().IsMatch(item.Bare)
        );
        hasShafts = Electrodes.Any(item =>
            item.Role == ElectrodeRole.Contact && item.Series != "DC#" && KindAlone(item.Bare) is null
        );
    }

    public Electrode[] Electrodes { get; }

    private int ScalpSites { get; }

    /// <summary>For a name without the others around it; null if it may be an electrode's.</summary>
    public static ChannelKind? KindAlone(string name)
    {
        var bare = ChannelGroups.Bare(name);
        if (TriggerName().IsMatch(bare))
        {
            return ChannelKind.Trigger;
        }

        if (BodySignal().Match(bare) is { Success: true } body)
        {
            return KindOfWord(body.Value);
        }

        var isOther = SensorName().IsMatch(bare) || DeviceColumn().IsMatch(bare);
        if (isOther)
        {
            return ChannelKind.Other;
        }

        return ShortWord().Match(bare) is { Success: true } word && !word.Groups["number"].Success
            ? KindOfWord(word.Groups["word"].Value)
            : null;
    }

    /// <summary>
    /// Whether it is the difference of two ear or mastoid electrodes, kept so that the reference can be changed.
    /// </summary>
    public bool IsReferenceLead(int channel) =>
        ScalpSites > 0
        && EarDifference().Match(bare[channel]) is { Success: true } lead
        && !HasThird(lead.Groups[1].Value);

    /// <summary>Null if it may be an electrode's.</summary>
    public ChannelKind? KindOf(int channel)
    {
        if (WordAndNumber().Match(bare[channel]) is not { Success: true, Index: 0 } match)
        {
            // Nihon Kohden records its earth electrode.
            return bare[channel] == "E" && (ScalpSites > 0 || hasShafts)
                ? ChannelKind.Other
                : KindAlone(names[channel]);
        }

        var word = match.Groups["word"].Value;
        var isAlone = numbersByWord[word].Distinct().Count() == 1;
        return word switch
        {
            "DC" or "LEG" or "CHIN" or "RESP" when IsShaft(word) => null,
            "DC" => ChannelKind.Other,
            "E" or "LO" or "IO" or "SO" when ScalpSites >= SitesOfAScalpRecording && !HasThird(word) => ChannelKind.Eog,
            "LOC" or "ROC" when isAlone => ChannelKind.Eog,
            _ when isAlone && match.Groups["gap"].Length > 0 && ShortWord().IsMatch(word) => KindOfWord(word),
            _ => KindAlone(names[channel]),
        };
    }

    private static ChannelKind KindOfWord(string word) =>
        word switch
        {
            "EOG" or "LOC" or "ROC" => ChannelKind.Eog,
            "ECG" or "EKG" => ChannelKind.Ecg,
            "EMG" or "CHIN" or "SUBMENTAL" or "LEG" or "LAT" or "RAT" => ChannelKind.Emg,
            _ => ChannelKind.Other,
        };

    private bool HasThird(string word) => numbersByWord[word].Any(number => number.TrimStart('0') is not ("1" or "2"));

    /// <summary>
    /// Five contacts from 1 up, among other shafts. Nihon Kohden numbers its DC inputs from DC01, and Natus puts its
    /// own beside OSAT.
    /// </summary>
    private bool IsShaft(string word) =>
        hasShafts && numbersByWord[word].Intersect(FirstFive).Count() == FirstFive.Length && !bare.Contains("OSAT");

    [GeneratedRegex(@"(?<![A-Z])(?<word>[A-Z]+)(?<gap>[ _]?)(?<number>[0-9]+)")]
    private static partial Regex WordAndNumber();

    [GeneratedRegex(@"^(?:EEG)?([AM])[12] ?[-+:/] ?[AM][12]$")]
    private static partial Regex EarDifference();

    [GeneratedRegex(@"([A-Z]+)(?:1-\1[2]|2-\1[3])$")]
    private static partial Regex FirstContacts();

    [GeneratedRegex(
        @"^(status|sti(m|mulus)?|labels?|class|condition|mkr|sti ?\d{3}|marker ?value(int)?|"
            + @"(trig(ger)?s?|trg|events?|markers?|ttl|din)([ _]?(\d+|in|marker|channel|button|code))?)$",
        Plain
    )]
    private static partial Regex TriggerName();

    [GeneratedRegex(@"EOG|ECG|EKG|(?<=^|[^A-Z]|(?<![A-Z])[HVLR])(EMG|SUBMENTAL|(CHIN|LEG)(?=[LRZ]?(?![A-Z])))")]
    private static partial Regex BodySignal();

    /// <summary>Sensors whose names no one gives to a shaft, however they go on.</summary>
    [GeneratedRegex(
        @"^(\$|pol \$|resp|s[ap]o2|osat|(et)?co2|gsr|pleth?|photic|photo ?(diode|sensor|cell)|diode|ergo?[-\d]|"
            + @"acc(el(erometer)?)?[ _]?([xyz]$|[xyz][^a-z\d]|channel)|gyro|magnetometer|snor(e|ing)|air ?flow|flow|"
            + @"thermist|thermoc|temperature|thorax|chest|abdo|cpap|pressure|oxim|heart ?rate|light|sound|audio|"
            + @"position|pupil|gaze|ppg|mkr\d|bursts|suppr|impedance|meg ?\d{3})",
        Plain
    )]
    private static partial Regex SensorName();

    /// <summary>What amplifiers and headsets record about themselves, and what their programs compute.</summary>
    [GeneratedRegex(
        @"^(counter|interpolated|battery|sample[ _]?(index|number|counter)|packet|(original|unix[ _]?)?time[ _]?stamp|"
            + @"time$|raw_?cq|cq$|(cq|eq)[_.][a-z]|(mot|pow|pm|mc|fe)\.[a-z]|hsi_|headband|optics\d|marker[a-z_]{4}|"
            + @"(delta|theta|alpha|beta|gamma)_[a-z]|((left|right) )?aux|analog|digital|other([ -]\d+)?$|not used)",
        Plain
    )]
    private static partial Regex DeviceColumn();

    /// <summary>Sensors whose names are also given to shafts, where a number follows.</summary>
    [GeneratedRegex(
        @"^(?<word>TEMP|PULSE|EDA|IBI|LOC|ROC|LAT|RAT|HR|PR|BP|MIC|THOR?|ABD|NASAL|BODY|GND|GROUND)"
            + @"(?:(?<number>[ _'.-]*[0-9]|(?<![LR]OC)[ _][A-Z][A-Z _']*[0-9])|$|[ _(:-])"
    )]
    private static partial Regex ShortWord();
}
