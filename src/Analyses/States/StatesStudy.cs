using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Studies;

namespace Polyad.Analyses.States;

internal sealed record StatesStudy : Study
{
    [Setting("Each subject's recordings, or finished tensors of phase locking.")]
    public InputSettings Input { get; init; } = new();

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting("What is done to the signals first.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("The trials over which phase locking is measured. All classes are pooled.")]
    public EpochSettings Epochs { get; init; } = new();

    [Setting("From signals to phase locking.")]
    public PhaseSettings Transform { get; init; } = new();

    [Setting("The states and their maps.")]
    public StateModelSettings Model { get; init; } = new();

    [Setting("In place of input: planted states, which the result is scored against.")]
    public StateSimulationSettings? Simulate { get; init; }

    public override Study Resolved(IFileSource files)
    {
        var networks = PlanNetworks(files).Outline;
        var readsSignals = Simulate is null && !SubjectInputs.Find(Request(), files).AreFinishedTensors;
        return this with
        {
            Transform = readsSignals ? RecordingTransform() : Transform,
            Model = Model with
            {
                SubjectRank = Model.SubjectRankFor(networks.Names.Length),
                TimeScale = Model.TimeWeight == 0 ? null : Model.TimeScaleFor(networks),
            },
        };
    }

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys)
    {
        var model =
            sweptKeys.Contains("model.time_weight") && Model.TimeWeight == 0 ? Model with { TimeScale = null } : Model;
        var dropsResamples = sweptKeys.Contains("model.states") && model.HasOneState();
        return this with { Model = dropsResamples ? MethodKeys.Drop(model, ["resamples"]) : model };
    }

    public NetworkPlan PlanNetworks(IFileSource files)
    {
        if (Simulate is not null)
        {
            this.RefuseIfSet(
                "does not apply to [simulate], which makes finished networks",
                "input",
                "clean",
                "preprocess",
                "epochs",
                "transform"
            );
            return Simulate.Plan(Seed, Model.Precision);
        }

        var found = SubjectInputs.Find(Request(), files);
        return found.AreFinishedTensors
            ? FinishedNetworks.Plan(found, Request(), Transform, Model.Precision, "subject", files)
            : StateRecordings.Plan(this, found);
    }

    public PhaseSettings RecordingTransform() => Transform.WithDefaults(new(4, 8), Preprocess);

    private InputRequest Request() => new(Input, Preprocess) { Clean = Clean, Epochs = Epochs };
}
