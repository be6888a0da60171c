using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Decompose;

internal sealed record DecomposeStudy : Study
{
    private const int MostComponents = 1000;

    [Setting("The arrays or recordings. Each name is one tensor, decomposed alone.")]
    public InputSettings Input { get; init; } = new();

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting("For recordings: what is done to them first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("For recordings: trials to cut, which become the first axis.")]
    public EpochSettings? Epochs { get; init; }

    [Setting("For recordings: how they become channel x frequency x time tensors.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The decomposition.")]
    public DecomposeModelSettings Model { get; init; } = new();

    public override Study Resolved(IFileSource files) => this with { Transform = PlanInputs(files).Inputs.Transform };

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys)
    {
        var model = sweptKeys.Contains("model.method") ? MethodKeys.Drop(Model, Model.UnusedKeys()) : Model;
        var unusedAtRank = model.Rank.IsAuto() ? "validate" : "max_rank";
        return this with { Model = sweptKeys.Contains("model.rank") ? MethodKeys.Drop(model, [unusedAtRank]) : model };
    }

    /// <summary>Refuses settings that the method or the rank has no use for.</summary>
    public void CheckModel()
    {
        var method = SettingType.Word(Model.Method);
        MethodKeys.Refuse(this, Model.Method, Model.UnusedKeys());
        this.RefuseIfSet("applies only to decoding, which has training trials to z-score by", "epochs.standardize");
        if (Model.Rank.IsAuto())
        {
            this.RefuseIfSet("applies only to a given rank, as \"auto\" always tests", "model.validate");
        }
        else
        {
            this.RefuseIfSet("applies only when model.rank = \"auto\"", "model.max_rank");
        }

        if (!Model.AllowsMissing())
        {
            this.RefuseIfSet(
                $"does not apply to the method {method}, which needs every entry (cp and tucker do not)",
                "input.missing",
                "input.mask"
            );
        }

        if (!Model.AllowsMissing() && Model.Rank.IsAuto())
        {
            throw new InputException(
                $"model.rank must be a number for the method {method}, which cannot fit around the hidden entries "
                    + "that \"auto\" needs. Give a rank."
            );
        }

        if (!Model.HasCore() && Model.Rank.Values is [> MostComponents] or [_, _, ..])
        {
            throw new InputException(
                $"model.rank must be one number up to {MostComponents} for the method {method}. "
                    + "Only tucker and hosvd take one for each axis."
            );
        }
    }

    /// <summary>
    /// Stretches of the longest axis, unless CP penalises that axis: a penalty must see a whole column.
    /// </summary>
    public (InputPlan Inputs, int BlockEntries) PlanInputs(IFileSource files)
    {
        var request = new TensorRequest(Input, Preprocess, Transform)
        {
            Clean = Clean,
            Epochs = Epochs,
            Axes = null,
            BlockAxis = null,
            BlockEntries = TensorRequest.StretchEntries,
            Precision = Model.Precision,
            SameChannels = false,
            AllowMissing = Model.AllowsMissing(),
        };
        var inputs = InputPlan.Make(request, files);
        UnusedEvents.Refuse(request, files);
        var isCut = inputs.Blocks > inputs.Tensors.Length;
        if (Model.IsCp() && isCut && inputs.Tensors.Any(tensor => Model.Penalties(tensor)[0][0].IsActive()))
        {
            request = request with { BlockEntries = int.MaxValue };
            inputs = InputPlan.Make(request, files);
        }

        return (inputs, request.BlockEntries);
    }
}
