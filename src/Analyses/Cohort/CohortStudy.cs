using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Cp;

namespace Polyad.Analyses.Cohort;

internal sealed record CohortStudy : Study
{
    [Setting("The recordings or arrays, one subject for each name.")]
    public InputSettings? Input { get; init; }

    [Setting("Tensors with planted components, in place of [input]. The result is scored against them.")]
    public CohortSimulationSettings? Simulate { get; init; }

    [Setting("What is done to the recordings first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("How a recording becomes a channel x frequency x time tensor.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The coupled decomposition.")]
    public CohortModelSettings Model { get; init; } = new();

    [Setting("What the time courses are tested against: one of file, events and audio.")]
    public StimulusSettings? Stimulus { get; init; }

    [Setting("Repeats the fit to see which results come back.")]
    public StabilitySettings? Stability { get; init; }

    [Setting("Known maps and spectra to score the shared components against, as the demo does.")]
    public TruthSettings? Truth { get; init; }

    public override Study Resolved(IFileSource files) => Input is null ? this : this with { Transform = InputPlan.Make(Request(), files).Transform };

    public TensorRequest Request() => new(Input ?? new(), Preprocess, Transform)
    {
        DefaultMethod = TransformMethod.Stft,
        Precision = Model.Precision,
        Nonnegative = true,
        AllowMissing = true,
    };

    /// <summary>For tensors stored time x channel x frequency.</summary>
    public CpProblem Problem(int[] ranks, SharedCounts shared) => new(ranks, [0, shared.Channel, shared.Frequency])
    {
        UnitNorm = Model.Scale == SubjectScale.Subject,
        HasMissing = Input?.MasksEntries() ?? false,
        Accelerate = Model.Accelerate,
        Tolerance = Model.Tolerance,
        MaxIterations = Model.MaxIterations,
    };
}

internal enum CohortMethod
{
    FdcNtd,
}

internal enum SubjectScale
{
    Subject,
    None,
}

internal enum Correction
{
    Max,
    None,
}

internal sealed record CohortModelSettings
{
    [Setting("The coupled nonnegative decomposition of Wang et al. 2020. Equal ranks make it their baseline, LCPTD.")]
    public CohortMethod Method { get; init; }

    [Setting("Components of a subject: a number, a list with one for each subject, or \"auto\" to estimate them by R-D MDL.",
        Min = 1, Max = 1000)]
    public AutoOr<int> Rank { get; init; } = new([]);

    [Setting("The most that rank = \"auto\" may choose.", Min = 1, Max = 1000)]
    public int MaxRank { get; init; } = 50;

    [Setting("Components that all subjects have in common: a number, [channel, frequency], or \"auto\" to count them from separate fits.",
        Min = 0)]
    public AutoOr<int> Shared { get; init; } = new([]);

    [Setting("\"subject\" weights every subject equally; with \"none\", as in the paper, subjects with more power count for more.")]
    public SubjectScale Scale { get; init; }

    [Setting("Random starts; the one with the least error is kept.", Min = 1, Max = 10_000)]
    public int Starts { get; init; } = 1;

    [Setting("A start ends when its fit changes by less than this in a sweep, on average over ten.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-6;

    [Setting("The most sweeps of a start.", Min = 1)]
    public int MaxIterations { get; init; } = 1000;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("Extrapolate between sweeps, which usually needs far fewer of them.")]
    public bool Accelerate { get; init; } = true;
}

internal sealed record StimulusSettings
{
    [Setting("A table with a time column, then a column for each feature. With {subject} in its name, one for each subject.", IsPath = true,
        Example = "\"stimulus.csv\"")]
    public string? File { get; init; }

    [Setting("Labels of the recordings' own events. Each becomes a feature.", Example = "[\"T1\", \"T2\"]")]
    public string[]? Events { get; init; }

    [Setting("A WAV file, from which five musical features are taken. With {subject} in its name, one for each subject.", IsPath = true,
        Example = "\"music.wav\"")]
    public string? Audio { get; init; }

    [Setting("When the table's or the sound's time 0 falls in each recording, in seconds.")]
    public double Onset { get; init; }

    [Setting("The chance of a false finding that is accepted.", Above = 0, Max = 0.5)]
    public double Alpha { get; init; } = 0.05;

    [Setting("Phase-randomised copies of the features, from which the thresholds come.", Min = 1, Max = 100_000)]
    public int Surrogates { get; init; } = 1000;

    [Setting("\"max\" holds alpha over all of a subject's components and features; \"none\" holds it for each pair alone.")]
    public Correction Correction { get; init; }
}

internal sealed record StabilitySettings
{
    [Setting("How often the fit is repeated from new random starts. The results are those of the best run.", Min = 2, Max = 10_000)]
    public int Runs { get; init; } = 100;

    [Setting("How often the subjects are split at random into halves that are fitted apart. " +
        "It is 3 if there are at least 4 subjects and anything is shared.", Min = 0, Max = 1000, Example = "3")]
    public int? Splits { get; init; }
}

internal sealed record TruthSettings
{
    [Setting("A table with a channel column, then a column for each known component.", Required = true, IsPath = true,
        Example = "\"maps.csv\"")]
    public string Maps { get; init; } = "";

    [Setting("A table with a frequency column, then the same columns.", Required = true, IsPath = true, Example = "\"spectra.csv\"")]
    public string Spectra { get; init; } = "";
}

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

    [Setting("Signal to noise, in decibels. The noise is white, and values that it makes negative are set to 0.", Min = -40, Max = 300)]
    public double Snr { get; init; } = 20;

    [Setting("The height of the random floor under each map's and spectrum's peak of 1. More makes the components more alike.",
        Min = 0, Max = 100)]
    public double Background { get; init; } = 0.5;

    [Setting("Autocorrelated stimulus features, which the time courses are tested against.", Min = 0, Max = 100)]
    public int Features { get; init; }

    [Setting("The correlation between the first feature and the first planted component's log power. With 0 the features drive nothing.",
        Min = -1, Max = 1)]
    public double Response { get; init; }
}
