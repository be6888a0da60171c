using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;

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
