using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

internal sealed record DecodeStudy : Study
{
    [Setting("The recordings or arrays, one subject for each name. Each is decoded alone, unless people are held out.")]
    public InputSettings? Input { get; init; }

    [Setting("Trials with planted responses, in place of [input]. The components are scored against them.")]
    public DecodeSimulationSettings? Simulate { get; init; }

    [Setting("The participants and the conditions, for epochs.target.")]
    public DesignSettings? Design { get; init; }

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting("What is done to the recordings first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("The trials and their classes.")]
    public EpochSettings Epochs { get; init; } = new();

    [Setting("How a trial becomes a channel x frequency x time tensor. The method defaults to multitaper.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("What is learnt from the training trials.")]
    public DecodeModelSettings Model { get; init; } = new();

    [Setting("How trials are held out for testing.")]
    public ValidationSettings Validation { get; init; } = new();

    public override Study Resolved(IFileSource files) =>
        this with
        {
            Transform = Input is null ? Transform : InputPlan.Make(Subject.RequestOf(this), files).Transform,
            Model = Model with { Priors = Model.Priors ?? UsualPriors() },
            Validation = FoldSettings().Resolved(),
        };

    /// <summary>The events and classes that trials are cut by. A target relabels them afterwards.</summary>
    public EpochSettings Cutting() => Epochs with { Classes = Design?.Events ?? Epochs.Classes, Target = null };

    /// <summary>What the target compares. The classes that trials are cut by need no mention.</summary>
    public Comparison[] Comparisons()
    {
        if (Epochs.Target is not { } target || Design?.Events is not null)
        {
            return [];
        }

        var comparison = new Comparison($"The target {target}");
        return [LabelsPeople() ? comparison with { Column = target } : comparison with { Conditions = [] }];
    }

    public bool IsWaveform() => Transform.Method == TransformMethod.Waveform;

    /// <summary>Whether the label is a column of the participants table.</summary>
    public bool LabelsPeople() => Epochs.Target is { } target && !Spelling.Same(target, "condition");

    /// <summary>A label that belongs to a person can only be tested on other people.</summary>
    public ValidationSettings FoldSettings() =>
        LabelsPeople() && Validation is { Folds: null, Holdout: null }
            ? Validation with
            {
                Folds = new(null, FoldKind.Subjects),
            }
            : Validation;

    /// <summary>
    /// How long someone was recorded, or how many were recruited, says nothing about the next person.
    /// </summary>
    public ClassPriors? UsualPriors() =>
        Epochs.Target is not null || Validation.Kind() == FoldKind.Subjects ? ClassPriors.Equal : null;

    /// <summary>A sweep over methods gives each method only the settings that are its own.</summary>
    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) =>
        sweptKeys.Contains("model.method") ? this with { Model = MethodKeys.Drop(Model, Model.UnusedKeys()) } : this;
}
