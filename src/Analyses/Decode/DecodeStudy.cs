using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

internal sealed record DecodeStudy : Study
{
    [Setting("The recordings or arrays, one subject for each name. Each subject is decoded alone.")]
    public InputSettings? Input { get; init; }

    [Setting("Trials with planted responses, in place of [input]. The components are scored against them.")]
    public DecodeSimulationSettings? Simulate { get; init; }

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
            Validation = Validation.Resolved(),
        };

    /// <summary>A sweep over methods gives each method only the settings that are its own.</summary>
    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) =>
        sweptKeys.Contains("model.method") ? this with { Model = MethodKeys.Drop(Model, Model.UnusedKeys()) } : this;
}
