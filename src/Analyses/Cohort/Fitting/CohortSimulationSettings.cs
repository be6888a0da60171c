using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

internal sealed record CohortSimulationSettings
{
    [Setting("The simulator.", Choices = ["cohort"])]
    public string Model { get; init; } = "cohort";

    [Setting("How many subjects there are.", Min = 1, Max = 10_000)]
    public int Subjects { get; init; } = 14;

    [Setting("Channels of each subject.", Min = 2, Max = 1024)]
    public int Channels { get; init; } = 64;

    [Setting("Frequencies of each subject, from 4 to 13 Hz.", Min = 2, Max = 1024)]
    public int Frequencies { get; init; } = 46;

    [Setting("Frames, one a second: a number, or a list with one for each subject.", Min = 2)]
    public int[] Frames { get; init; } = [510];

    [Setting("Planted components: a number, or a list with one for each subject.", Min = 1, Max = 1000)]
    public int[] Rank { get; init; } = [36];

    [Setting("Planted components that all subjects have in common: a number, or [channel, frequency].", Min = 0)]
    public int[] Shared { get; init; } = [26];

    [Setting(
        "Signal to noise, in decibels. The noise is white, and values that it makes negative are set to 0.",
        Min = -40,
        Max = 300
    )]
    public double Snr { get; init; } = 20;

    [Setting(
        "The height of the random floor under each map's and spectrum's peak of 1. More makes the components more "
            + "alike.",
        Min = 0,
        Max = 100
    )]
    public double Background { get; init; } = 0.5;

    [Setting("Autocorrelated stimulus features, which the time courses are tested against.", Min = 0, Max = 100)]
    public int Features { get; init; }

    [Setting(
        "The correlation between the first feature and the first planted component's log power. With 0 the features "
            + "drive nothing.",
        Min = -1,
        Max = 1
    )]
    public double Response { get; init; }
}
