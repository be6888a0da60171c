using Polyad.Analyses.Connectivity;
using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.States;

internal sealed record StatesStudy : Study
{
    [Setting("Each subject's recordings, or finished tensors of phase locking.")]
    public InputSettings Input { get; init; } = new();

    [Setting("What is done to the signals first.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("The trials over which phase locking is measured. All classes are pooled.")]
    public EpochSettings Epochs { get; init; } = new();

    [Setting("From signals to phase locking.")]
    public PhaseSettings Transform { get; init; } = new();

    [Setting("The states and their maps.")]
    public StateModelSettings Model { get; init; } = new();

    [Setting("In place of input: planted states, which the result is scored against.")]
    public StateSimulation? Simulate { get; init; }

    public override Study Resolved(IFileSource files)
    {
        var networks = StatesAnalysis.PlanNetworks(this, files).Outline;
        return this with
        {
            Transform = Simulate is null && !SubjectInputs.Find(Request(), files).AreFinishedTensors ? RecordingTransform() : Transform,
            Model = Model with { SubjectRank = Model.SubjectRankFor(networks.Names.Length), TimeScale = Model.TimeScaleFor(networks) },
        };
    }

    public InputRequest Request() => new(Input, Preprocess) { Epochs = Epochs };

    public PhaseSettings RecordingTransform() => Transform.WithDefaults(new(4, 8), Preprocess);
}

internal sealed record StateModelSettings
{
    [Setting("The number of states, or \"auto\".", Min = 1, Max = 100)]
    public AutoOr<int> States { get; init; } = new([5]);

    [Setting("How many vectors of the channel modes are kept. More tell finer patterns apart.", Min = 1)]
    public int ChannelRank { get; init; } = 2;

    [Setting("How many vectors of the subject mode are kept. By default 3, or all if there are fewer subjects.", Min = 1, Example = "3")]
    public int? SubjectRank { get; init; }

    [Setting("λ: the weight of closeness in time, against the likeness of the networks.", Min = 0, Max = 1)]
    public double TimeWeight { get; init; } = 0.4;

    [Setting("σ: the reach of closeness in time. By default 2.5 s; for an array without a rate, in samples, and 1.25 times its length.", Above = 0,
        Example = "2.5")]
    public double? TimeScale { get; init; }

    [Setting("[k, l]: which time vector and which subject vector give a state's map. [2, 2] avoids what volume conduction makes constant.", Min = 1)]
    public int[] Map { get; init; } = [1, 1];

    [Setting("The edges that a map keeps: a fraction below 1, or a count.", Above = 0)]
    public double TopEdges { get; init; } = 0.01;

    [Setting("How often the subjects are resampled, for the boundaries' uncertainty; 0 for never.", Min = 0, Max = 100_000)]
    public int Resamples { get; init; } = 200;

    [Setting("How tensors are stored and multiplied.")]
    public Precision Precision { get; init; }

    public int SubjectRankFor(int subjects) => SubjectRank ?? Math.Min(3, subjects);

    public double TimeScaleFor(NetworkSet networks) => TimeScale ?? (networks.InSeconds ? 2.5 : 1.25 * networks.Times.Length);

    public int TopCount(int edges) => (int)Math.Clamp(Math.Round(TopEdges < 1 ? TopEdges * edges : TopEdges), 1, edges);
}

internal sealed record StateSimulation
{
    [Setting("The simulator.", Choices = ["states"])]
    public string Model { get; init; } = "states";

    [Setting("The number of subjects.", Min = 1, Max = 10_000)]
    public int Subjects { get; init; } = 12;

    [Setting("The number of channels.", Min = 4, Max = 256)]
    public int Channels { get; init; } = 32;

    [Setting("The samples in each state. One length plants no change.", Min = 1, Max = 4096)]
    public int[] Lengths { get; init; } = [38, 73, 41, 70, 34];

    [Setting("Samples each second. The middle one is at time 0.", Above = 0)]
    public double Rate { get; init; } = 128;

    [Setting("What a state adds to the phase locking of its edges.", Min = 0, Max = 1)]
    public double Strength { get; init; } = 0.3;

    [Setting("The standard deviation of the noise on every entry.", Min = 0, Max = 1e6)]
    public double Noise { get; init; } = 0.05;

    [Setting("The noise's correlation from one sample to the next.", Min = 0, Max = 0.999)]
    public double Autocorrelation { get; init; }

    public StateModel ToModel() => new(Channels, Lengths, Strength, Noise, Autocorrelation);
}
