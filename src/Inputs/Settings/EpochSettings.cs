using Polyad.Studies;

namespace Polyad.Inputs.Settings;

/// <summary>The <c>[epochs]</c> table.</summary>
internal sealed record EpochSettings
{
    [Setting("The labels of the events that start trials. Each is a class.", Example = "[\"T1\", \"T2\"]")]
    public string[]? Events { get; init; }

    [Setting(
        "In place of events: each class with its labels.",
        Example = "{ move = [\"T1\", \"T2\"], rest = [\"T0\"] }"
    )]
    public OrderedDictionary<string, string[]>? Classes { get; init; }

    [Setting(
        "A trial's start and end, relative to its event. By default, all of a trial that is already cut.",
        Example = "[0, 3.5]"
    )]
    public Interval? Window { get; init; }

    [Setting(
        "In place of window: cut recordings into trials of this many seconds, end to end. With events or "
            + "classes, only the spans of those events are cut. Decoding averages each into one spectrum, by default "
            + "an stft from 1 to 40 Hz in steps of 1 Hz, with windows of 1 s that overlap by half.",
        Above = 0,
        Example = "4"
    )]
    public double? Every { get; init; }

    [Setting(
        "For decoding: what labels a trial in place of its event. "
            + "It is \"condition\", or a column of design.participants.",
        Example = "\"condition\""
    )]
    public string? Target { get; init; }

    [Setting(
        "Turn each trial's power into z-scores against these times, for each channel and frequency. "
            + "A waveform only loses their mean.",
        Example = "[-1, 0]"
    )]
    public Interval? Baseline { get; init; }

    [Setting(
        "For decoding without a baseline: give each channel and frequency zero mean and unit variance over the "
            + "training trials. A waveform may have a baseline too."
    )]
    public bool Standardize { get; init; }
}
