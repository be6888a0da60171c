using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Cp;

namespace Polyad.Analyses.Networks;

internal sealed record NetworksStudy : Study
{
    [Setting("The recordings or arrays, one session for each name.")]
    public InputSettings? Input { get; init; }

    [Setting("The simulated SEEG of Li et al. 2019, in place of [input]. The result is scored against its networks.")]
    public NetworkSimulationSettings? Simulate { get; init; }

    [Setting("What is done to the recordings first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("How a recording becomes a channel x frequency x time tensor.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The nonnegative decomposition of each session.")]
    public NetworksModelSettings Model { get; init; } = new();

    /// <summary>Null when core consistency is to choose.</summary>
    public int? RankOf(int session) => Model.Rank switch
    {
        null => Simulate?.Networks,
        { Values: [] } => null,
        { Values: var ranks } => ranks[ranks.Length == 1 ? 0 : session],
    };

    public override Study Resolved(IFileSource files) => this with
    {
        Transform = Input is null ? Transform : InputPlan.Make(Request(), files).Transform,
        Model = Model with { Rank = Model.Rank ?? new(RankOf(0) is { } planted ? [planted] : []) },
    };

    public TensorRequest Request() => new(Input ?? new(), Preprocess, Transform)
    {
        DefaultMethod = TransformMethod.Morlet,
        Precision = Model.Precision,
        BlockEntries = TensorRequest.StretchEntries,
        Nonnegative = true,
        AllowMissing = true,
    };

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) => sweptKeys.Contains("model.rank") && RankOf(0) is not null
        ? this with { Model = Model with { MaxRank = new NetworksModelSettings().MaxRank } }
        : this;
}

internal enum NetworksMethod
{
    Srscpd,
    Als,
}

internal sealed record NetworksModelSettings
{
    [Setting("\"srscpd\" adds one network at a time; \"als\", the baseline, fits all at once from random starts.")]
    public NetworksMethod Method { get; init; }

    [Setting("Networks in a session: a number, one for each session, or \"auto\" to choose by core consistency. By default \"auto\", or " +
        "as many as were simulated.",
        Min = 1, Max = 100, Example = "5")]
    public AutoOr<int>? Rank { get; init; }

    [Setting("The highest rank that \"auto\" tries.", Min = 1, Max = 100)]
    public int MaxRank { get; init; } = 8;

    [Setting("Keeps each network to few channels: the fraction of the L1 penalty that would zero all of them.", Min = 0, Max = 0.99)]
    public double Sparsity { get; init; }

    [Setting("Smooths each spectrum: the weight of its squared first differences.", Min = 0, Max = 1e6)]
    public double Smoothness { get; init; }

    [Setting("Random starts, of which the best is kept: of the whole model for als, and of each new network for srscpd.", Min = 1, Max = 10_000)]
    public int Starts { get; init; } = 1;

    [Setting("A fit ends when a sweep changes every factor by less than this fraction.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-5;

    [Setting("The most sweeps at each rank.", Min = 1)]
    public int MaxIterations { get; init; } = 100;

    [Setting("How tensors are stored and multiplied. Double takes twice the memory and time.")]
    public Precision Precision { get; init; }

    [Setting("Extrapolate between sweeps, which usually needs far fewer of them.")]
    public bool Accelerate { get; init; } = true;

    /// <summary>For blocks stored as time x channel x frequency.</summary>
    public CpProblem Problem(int blocks, int rank, bool hasMissing) => CpProblem.OfStretches(blocks, 3, rank) with
    {
        Penalties = [new(), new(Sparsity: Sparsity), new(Smoothness: Smoothness)],
        StopOnFactorChange = true,
        HasMissing = hasMissing,
        Accelerate = Accelerate,
        Tolerance = Tolerance,
        MaxIterations = MaxIterations,
    };
}

internal sealed record NetworkSimulationSettings
{
    [Setting("The simulator.", Choices = ["networks"])]
    public string Model { get; init; } = "networks";

    [Setting("Planted networks, each of 2 to 10 channels with one frequency from 10 to 80 Hz.", Min = 1, Max = 100)]
    public int Networks { get; init; } = 5;

    [Setting("A sinusoid's power over that of the white noise, as a ratio.", Above = 0)]
    public double Snr { get; init; } = 10;

    [Setting("Channels of each session.", Min = 10, Max = 1024)]
    public int Channels { get; init; } = 100;

    [Setting("Samples each second.", Min = 170, Max = 100_000)]
    public double Rate { get; init; } = 200;

    [Setting("Seconds in a session. Each network is on 2 to 5 times in every 2 s.", Min = 1)]
    public double Duration { get; init; } = 2;

    [Setting("Sessions with the same networks, each with its own timing and noise.", Min = 1, Max = 1000)]
    public int Sessions { get; init; } = 1;
}
