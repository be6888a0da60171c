using Polyad.Analyses.Framework;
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

    [Setting("The conditions, and the table of the subjects' groups and numbers.")]
    public DesignSettings? Design { get; init; }

    [Setting(
        "The questions, each under a name of your own. One has conditions (two, the first against the second), "
            + "a column of the participants (with groups to compare, or else a slope), or both. It may have "
            + "covariates, a measure (\"amplitude\", \"relative\" or \"peak_frequency\") and permutations.",
        Example = "{ task = { conditions = [\"task\", \"rest\"] } }"
    )]
    public OrderedDictionary<string, ContrastSettings>? Contrasts { get; init; }

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting(
        "What is done to the recordings first. Nothing is unless it is set, but rhythms takes the average "
            + "reference of eight channels or more."
    )]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting(
        "How a recording becomes a channel x frequency x time tensor. For rhythms the defaults are 1 s windows "
            + "every 0.5 s, or wavelets every 0.1 s, from 2 to 30 Hz in steps of 1 Hz."
    )]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The coupled decomposition.")]
    public CohortModelSettings Model { get; init; } = new();

    [Setting("What the time courses are tested against: one of file, events and audio.")]
    public StimulusSettings? Stimulus { get; init; }

    [Setting("For fdc-ntd: repeats the fit to see which results come back.")]
    public StabilitySettings? Stability { get; init; }

    [Setting("Known maps and spectra to score the shared components against, as the demo does.")]
    public TruthSettings? Truth { get; init; }

    public bool FindsRhythms => Model.Method == CohortMethod.Rhythms;

    public bool HasDesign => Design is not null || Contrasts is not null;

    public bool HasFinishedTensors =>
        Simulate is not null || Input?.Axes?.Any(axis => Spelling.Same(axis, "frequency")) == true;

    public override Study Settled(IReadOnlyCollection<string> openKeys)
    {
        // An earlier fit brings its own method.
        if (Model.From is not null || openKeys.Contains("model.method") || openKeys.Contains("model.from"))
        {
            return this;
        }

        var model = Model with { Method = Model.Method ?? (HasDesign ? CohortMethod.Rhythms : CohortMethod.FdcNtd) };
        return this with { Model = model with { Starts = model.StartCount(), MaxRank = model.MostRank() } };
    }

    public override Study Resolved(IFileSource files)
    {
        var study = EarlierStudy.Inherit(this, files);
        var data = CohortData.Plan(study, files);
        study = study with { Transform = data.Inputs?.Transform ?? study.Transform };
        if (Stability is null)
        {
            return study;
        }

        var sharesAnything = ModelSize.Check(For(data), data.Subjects.Length).Shared.OnEither() > 0;
        return study with
        {
            Stability = Stability with { Splits = SplitHalf.Check(this, data.Subjects.Length, sharesAnything) },
        };
    }

    /// <summary>With a list of ranks cut to the subjects whom cleaning has left in.</summary>
    public CohortStudy For(CohortData data)
    {
        if (Model.Rank.Values.Length < 2 || data.Inputs is null)
        {
            return this;
        }

        var ranks = PerSubject.Kept("model.rank", Model.Rank.Values, data.Inputs.AllNames, data.Names);
        return this with { Model = Model with { Rank = new(ranks) } };
    }

    public TensorRequest Request() =>
        new(Input ?? new(), Preprocess, FindsRhythms ? RhythmTransform() : Transform)
        {
            Design = HasDesign ? Design ?? new() : null,
            PrefersAverageReference = FindsRhythms,
            Clean = Clean,
            Comparisons = [.. (Contrasts ?? []).Select(contrast => contrast.Value.AsComparison(contrast.Key))],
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

    /// <summary>A coarse grid over the classical bands, and frames short enough to lie within an event.</summary>
    private TransformSettings RhythmTransform()
    {
        if (HasFinishedTensors)
        {
            return Transform;
        }

        var usesWavelets = Transform.Method == TransformMethod.Morlet;
        return Transform with
        {
            Band = Transform.Band ?? new Interval(2, 30),
            Resolution = Transform.Resolution ?? 1,
            Window = Transform.Window ?? (usesWavelets ? null : 1),
            Step = Transform.Step ?? (usesWavelets ? 0.1 : 0.5),
        };
    }
}

internal sealed record StabilitySettings
{
    [Setting(
        "How often the fit is repeated, each time as the best of model.starts new starts. The results are "
            + "those of the best run.",
        Min = 2,
        Max = 10_000
    )]
    public int Runs { get; init; } = 100;

    [Setting(
        "How often the subjects are split at random into halves that are fitted apart; 0 for never. By default "
            + "3, if there are at least 4 subjects and anything is shared.",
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
