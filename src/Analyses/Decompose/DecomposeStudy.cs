using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Analyses.Decompose;

internal sealed record DecomposeStudy : Study
{
    [Setting("The arrays or recordings. Each name is one tensor, decomposed alone.")]
    public InputSettings Input { get; init; } = new();

    [Setting("For recordings: what is done to them first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("For recordings: trials to cut, which become the first axis.")]
    public EpochSettings? Epochs { get; init; }

    [Setting("For recordings: how they become channel x frequency x time tensors.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The decomposition.")]
    public DecomposeModelSettings Model { get; init; } = new();

    public override Study Resolved(IFileSource files) => this with { Transform = DecomposeAnalysis.PlanInputs(this, files).Inputs.Transform };

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) =>
        sweptKeys.Contains("model.method") || sweptKeys.Contains("model.rank") ? this with { Model = Model.WithoutUnused() } : this;
}
