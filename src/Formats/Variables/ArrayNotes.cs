using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Variables;

/// <summary>
/// What plainly named variables and attributes say of an array. The nearest applies: its own attributes, then each
/// group around it. One that cannot be read is absent, as no optional field may stop a read.
/// </summary>
/// <param name="trail">From the file's root to the array; empty for a format without variables.</param>
internal sealed class ArrayNotes(IReadOnlyList<Variable> trail)
{
    private static readonly string[] RateNames =
    [
        "rate",
        "fs",
        "sfreq",
        "srate",
        "fsample",
        "samplerate",
        "samplingrate",
        "samplingfrequency",
    ];
    private static readonly string[] ChannelNames = ["chnames", "channelnames", "channellabels", "channels"];
    private static readonly string[] OnsetNames = ["eventonsets", "onsets"];
    private static readonly string[] DurationNames = ["eventdurations", "durations"];
    private static readonly string[] LabelNames = ["eventlabels", "descriptions"];

    public static bool IsNote(string name) => IsOneOf(name, [.. OnsetNames, .. DurationNames, .. LabelNames]);

    public double? Rate() =>
        Read(RateNames, Numbers) is [>= Limits.LowestRate and <= Limits.HighestRate and var rate] ? rate : null;

    /// <summary>Empty if there are none.</summary>
    public string[] Channels() =>
        Read(ChannelNames, value => value is NumericVariable ? [] : Texts(value, Limits.Channels));

    /// <summary>One for all channels, or one for each; empty if there are none.</summary>
    public string[] Units() => Read(["unit", "units"], value => Texts(value, Limits.Channels));

    public string[] BadChannels() =>
        Read(["bads", "badchannels"], value => value is NumericVariable ? [] : Texts(value, Limits.Channels));

    /// <summary>
    /// Onsets and durations are seconds. There must be a label for each onset, and a duration for each or for none.
    /// </summary>
    public RecordedEvent[] Events(List<string> warnings)
    {
        var onsets = Read(OnsetNames, Numbers);
        var durations = Read(DurationNames, Numbers);
        var labels = Read(LabelNames, value => Texts(value, Limits.Events));
        if (labels.Length != onsets.Length || (durations.Length > 0 && durations.Length != onsets.Length))
        {
            var counts = FormattableString.Invariant(
                $"{onsets.Length} onsets, {labels.Length} labels and {durations.Length} durations"
            );
            if (onsets.Length > 0)
            {
                warnings.Add($"its events have {counts}, and were ignored. Give a label for each onset.");
            }

            return [];
        }

        return
        [
            .. onsets
                .Select(
                    (onset, index) =>
                        new RecordedEvent(onset, Length(durations.ElementAtOrDefault(index)), labels[index])
                )
                .Where(item => double.IsFinite(item.Onset))
                .OrderBy(item => item.Onset),
        ];

        static double Length(double seconds) => seconds is > 0 and < Limits.Seconds ? seconds : 0;
    }

    private static bool IsOneOf(string name, string[] names) =>
        names.Contains(TableHeader.Key(name), StringComparer.OrdinalIgnoreCase);

    private static double[] Numbers(Variable value) =>
        value is NumericVariable { Data: { Length: > 0 and <= Limits.Events } data } ? data.ReadAll() : [];

    private static string[] Texts(Variable value, int most) =>
        value switch
        {
            NumericVariable => [.. Numbers(value).Select(number => FormattableString.Invariant($"{number}"))],
            TextVariable or ListVariable => [.. value.Items.Take(most).Select(item => item.Text)],
            _ => [],
        };

    private T[] Read<T>(string[] names, Func<Variable, T[]> values)
    {
        try
        {
            return trail
                .Reverse()
                .SelectMany(owner => new[] { owner.Attributes(), owner })
                .SelectMany(scope =>
                    scope
                        .Fields.Where(field => IsOneOf(field, names))
                        .Take(names.Length)
                        .Select(field => values(scope[field]))
                )
                .FirstOrDefault(found => found.Length > 0, []);
        }
        catch (InputException)
        {
            return [];
        }
    }
}
