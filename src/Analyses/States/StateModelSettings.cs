using Polyad.Inputs.Connectivity;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.States;

internal sealed record StateModelSettings
{
    [Setting("The number of states, or \"auto\".", Min = 1, Max = 100)]
    public AutoOr<int> States { get; init; } = new([5]);

    [Setting("How many vectors of the channel modes are kept. More tell finer patterns apart.", Min = 1)]
    public int ChannelRank { get; init; } = 2;

    [Setting(
        "How many vectors of the subject mode are kept. By default 3, or all if there are fewer subjects.",
        Min = 1,
        Example = "3"
    )]
    public int? SubjectRank { get; init; }

    [Setting("λ: the weight of closeness in time, against the likeness of the networks.", Min = 0, Max = 1)]
    public double TimeWeight { get; init; } = 0.4;

    [Setting(
        "σ: the reach of closeness in time, unless time_weight is 0. By default 2.5 s; for an array without a "
            + "rate, in samples, and 1.25 times its length.",
        Above = 0,
        Example = "2.5"
    )]
    public double? TimeScale { get; init; }

    [Setting(
        "[k, l]: which time vector and which subject vector give a state's map. "
            + "[2, 2] avoids what volume conduction makes constant.",
        Min = 1
    )]
    public int[] Map { get; init; } = [1, 1];

    [Setting("The edges that a map keeps: a fraction below 1, or a count.", Above = 0)]
    public double TopEdges { get; init; } = 0.01;

    [Setting(
        "How often the subjects are resampled, for the boundaries' uncertainty; 0 for never.",
        Min = 0,
        Max = 100_000
    )]
    public int Resamples { get; init; } = 200;

    [Setting("How tensors are stored and multiplied.")]
    public Precision Precision { get; init; }

    public int SubjectRankFor(int subjects) => SubjectRank ?? Math.Min(3, subjects);

    public int ResamplesFor(int subjects) => subjects > 1 ? Resamples : 0;

    public double TimeScaleFor(NetworkSet networks) =>
        TimeScale ?? (networks.InSeconds ? 2.5 : 1.25 * networks.Times.Length);

    public int TopCount(int edges) => (int)Math.Clamp(Math.Round(TopEdges < 1 ? TopEdges * edges : TopEdges), 1, edges);

    public bool HasOneState() => States.Values is [1];

    /// <summary>Whether the maps take the first vectors, which give nearly each state's mean network.</summary>
    public bool MapsMeanNetworks() => Map is [1, 1];
}
