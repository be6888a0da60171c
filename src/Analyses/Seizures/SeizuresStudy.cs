using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Connectivity;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Seizures;
using Polyad.Studies;

namespace Polyad.Analyses.Seizures;

internal sealed record SeizuresStudy : Study
{
    private const int DefaultRank = 4;

    [Setting("The seizures of one patient: recordings, or finished tensors of phase locking.")]
    public InputSettings Input { get; init; } = new();

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting("What is done to the signals first.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("Takes a seizure around each onset. Without it, each recording is one seizure.")]
    public EpochSettings Epochs { get; init; } = new();

    [Setting("From signals to phase locking.")]
    public WindowedPhaseSettings Transform { get; init; } = new();

    [Setting("The reduction and the clusters.")]
    public SeizureModelSettings Model { get; init; } = new();

    [Setting("In place of input: the model of Frusque et al., scored against its true classes.")]
    public SeizureSimulationSettings? Simulate { get; init; }

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) =>
        sweptKeys.Contains("model.method") ? this with { Model = MethodKeys.Drop(Model, Model.UnusedKeys()) } : this;

    public override Study Resolved(IFileSource files)
    {
        var problem = Problem();
        var readsSignals = Simulate is null && !SubjectInputs.Find(Request(), files).AreFinishedTensors;
        return this with
        {
            Transform = readsSignals ? RecordingTransform() : Transform,
            Model = Model with
            {
                Rank = Model.Rank ?? (Model.HasRank() && Simulate?.Oracle is null ? new([problem.Rank]) : null),
                Sparsity = Model.Sparsity
                    ?? (Model.IsSparse() ? new([problem.EdgeSparsity, problem.TimeSparsity]) : null),
                Clusters = Clusters(),
                Starts = Model.HasStarts() ? Model.StartCount() : null,
                Tolerance = Model.Iterates() ? problem.Tolerance : null,
                MaxIterations = Model.Iterates() ? problem.MaxIterations : null,
            },
        };
    }

    public InputRequest Request() =>
        new(Input, Preprocess) { Clean = Clean, Epochs = Epochs == new EpochSettings() ? null : Epochs };

    public WindowedPhaseSettings RecordingTransform() =>
        (WindowedPhaseSettings)Transform.WithDefaults(null, Preprocess) with
        {
            Step = Transform.Step ?? 1,
        };

    public int Clusters() => Model.Clusters ?? (Simulate is null ? 5 : 4);

    /// <summary>With the paper's values where the study gives none. An "auto" setting has its default here.</summary>
    public ReductionProblem Problem()
    {
        var sparsity = Model.IsSparse() ? Sparsity() : [0, 0];
        var (tolerance, iterations) = Model.Method switch
        {
            ReductionMethod.Hossvd or ReductionMethod.Mhooi => (1e-3, 30),
            ReductionMethod.Nmf => (1e-4, 1000),
            _ => (1e-6, 1000),
        };
        var usualRank = Model.HasRank() ? DefaultRank : 0;
        var rank = Model.Rank?.Values is [var value] ? value : usualRank;
        return new ReductionProblem(
            Model.Method,
            rank,
            sparsity[0],
            sparsity[1],
            Model.Tolerance ?? tolerance,
            Model.MaxIterations ?? iterations
        )
        {
            Accelerate = Model.Accelerate,
        };
    }

    /// <summary>
    /// Whether the sparsity is "auto", or the [1, 1] of the default and the template: no choice of the user's.
    /// </summary>
    public bool HasUsualSparsity() => Model.Sparsity?.IsAuto() == true || Sparsity() is [1, 1];

    private double[] Sparsity() =>
        Model.Sparsity?.Values switch
        {
            [_, _] given => given,
            null when Simulate is not null => [0.1, Model.Method == ReductionMethod.Hossvd ? 4 : 1],
            _ => [1, 1],
        };
}
