using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Cp;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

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

    public override Study Resolved(IFileSource files)
    {
        var data = CohortData.Plan(this, files);
        var splits = SplitHalf.Check(
            this,
            data.Subjects.Length,
            ModelSize.Check(this, data.Subjects.Length).Shared.OnEither() > 0
        );
        return this with
        {
            Transform = data.Inputs?.Transform ?? Transform,
            Stability = Stability is null ? null : Stability with { Splits = splits },
        };
    }

    public TensorRequest Request() =>
        new(Input ?? new(), Preprocess, Transform)
        {
            DefaultMethod = TransformMethod.Stft,
            Precision = Model.Precision,
            Nonnegative = true,
            AllowMissing = true,
        };

    /// <summary>For tensors stored time x channel x frequency.</summary>
    public CpProblem Problem(int[] ranks, SharedCounts shared) =>
        new(ranks, [0, shared.Channel, shared.Frequency])
        {
            UnitNorm = Model.Scale == SubjectScale.Subject,
            HasMissing = Input?.MasksEntries() ?? false,
            Accelerate = Model.Accelerate,
            Tolerance = Model.Tolerance,
            MaxIterations = Model.MaxIterations,
        };
}

internal sealed record StabilitySettings
{
    [Setting(
        "How often the fit is repeated from new random starts. The results are those of the best run.",
        Min = 2,
        Max = 10_000
    )]
    public int Runs { get; init; } = 100;

    [Setting(
        "How often the subjects are split at random into halves that are fitted apart. "
            + "It is 3 if there are at least 4 subjects and anything is shared.",
        Min = 0,
        Max = 1000,
        Example = "3"
    )]
    public int? Splits { get; init; }
}

internal sealed record TruthSettings
{
    [Setting(
        "A table with a channel column, then a column for each known component.",
        Required = true,
        IsPath = true,
        Example = "\"maps.csv\""
    )]
    public string Maps { get; init; } = "";

    [Setting(
        "A table with a frequency column, then the same columns.",
        Required = true,
        IsPath = true,
        Example = "\"spectra.csv\""
    )]
    public string Spectra { get; init; } = "";
}
