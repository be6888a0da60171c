using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

internal enum Correction
{
    Max,
    None,
    Feature,
}

internal sealed record StimulusSettings
{
    [Setting(
        "A table with a time column, then a column for each feature. With {subject} in its name, one for each subject.",
        IsPath = true,
        Example = "\"stimulus.csv\""
    )]
    public string? File { get; init; }

    [Setting("Labels of the recordings' own events. Each becomes a feature.", Example = "[\"T1\", \"T2\"]")]
    public string[]? Events { get; init; }

    [Setting(
        "A WAV file, from which five musical features are taken. With {subject} in its name, one for each subject.",
        IsPath = true,
        Example = "\"music.wav\""
    )]
    public string? Audio { get; init; }

    [Setting("When the table's or the sound's time 0 falls in each recording, in seconds.")]
    public double Onset { get; init; }

    [Setting("The chance of a false finding that is accepted.", Above = 0, Max = 0.5)]
    public double Alpha { get; init; } = 0.05;

    [Setting(
        "The most copies of the features, each shifted in time, from which the thresholds come.",
        Min = 1,
        Max = 100_000
    )]
    public int Surrogates { get; init; } = 1000;

    [Setting(
        "\"max\" holds alpha over all of a subject's components and features; \"feature\", as in the paper, over its "
            + "components for each feature; \"none\" for each pair alone."
    )]
    public Correction Correction { get; init; }
}
