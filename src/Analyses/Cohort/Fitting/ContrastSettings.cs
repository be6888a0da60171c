using Polyad.Inputs.Settings;
using Polyad.Numerics.Spectra;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

internal enum ContrastMeasure
{
    Amplitude,
    Relative,
    PeakFrequency,
}

/// <summary>One entry of <c>[contrasts]</c>.</summary>
internal sealed record ContrastSettings
{
    [Setting(
        "Two conditions, the first against the second in each subject; or one, to test a column within it. "
            + "Without any, a column is tested on the mean of all."
    )]
    public string[]? Conditions { get; init; }

    [Setting("A column of the participants. With two conditions, their difference is what it is tested on.")]
    public string? Column { get; init; }

    [Setting(
        "Values of the column: the first against the second, or three or more in an F test. Without them, a slope."
    )]
    public string[]? Groups { get; init; }

    [Setting("Columns of numbers or of text to adjust for.")]
    public string[]? Covariates { get; init; }

    [Setting(
        "What is compared: a component's amplitude in the recording's unit, its amplitude relative to the "
            + "whole band, or the frequency of a rhythm's peak."
    )]
    public ContrastMeasure Measure { get; init; }

    [Setting("How often the subjects, or the signs of their differences, are rearranged.", Min = 19, Max = 1_000_000)]
    public int Permutations { get; init; } = 9999;

    public Comparison AsComparison(string name) =>
        new($"The contrast {name}")
        {
            Conditions = Conditions,
            Column = Column,
            Groups = Groups,
        };
}
