using Polyad.Inputs.Connectivity;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Seizures;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Seizures;

internal sealed record SeizureResult
{
    public required SeizuresStudy Study { get; init; }

    public required NetworkSet Networks { get; init; }

    /// <summary>Edge x seizure x time.</summary>
    public required TensorRef Stack { get; init; }

    public required SeizureFit Fit { get; init; }

    public required Reduction Reduction { get; init; }

    /// <summary>
    /// The background, then the other clusters in order of onset. A cluster's number is its place here.
    /// </summary>
    public required SeizureStage[] Stages { get; init; }

    /// <summary>Why the stages were not tested; null if they were.</summary>
    public required StageObstacle? Obstacle { get; init; }

    /// <summary>Every channel, those that take part earliest and most strongly first.</summary>
    public required RankedChannel[] Ranking { get; init; }

    /// <summary>Those that have edges; null for a method without components.</summary>
    public required SeizureComponent[]? Components { get; init; }

    public required SeizureChoice? Choice { get; init; }

    /// <summary>In a simulation, the adjusted Rand index of each clustering that was tried.</summary>
    public required double[] Agreement { get; init; }

    /// <summary>That of the clustering which was kept; null without a simulation.</summary>
    public double? BestAgreement => Agreement.Length > 0 ? Agreement.Max() : null;

    public SeizureStage Background => Stages[0];

    /// <summary>The clusters other than the background, with their numbers.</summary>
    public IEnumerable<(int Number, SeizureStage Stage)> Foreground => Stages.Index().Skip(1);

    public int SupportedStages => Stages.Count(stage => stage.Supported == true);

    /// <summary>The head of the ranking: the channels of the stages whose times may be told.</summary>
    public RankedChannel[] Leading =>
        [.. Ranking.TakeWhile(part => part.Cluster is { } number && Stages[number].IsTimed)];

    /// <summary>The γ1 that was given or chosen, where it left no edge and a lower one was fitted.</summary>
    public double? AbandonedSparsity =>
        (Choice?.Problem ?? Study.Problem()).EdgeSparsity is var first && first > Fit.Problem.EdgeSparsity
            ? first
            : null;

    public int ForegroundEdges => Networks.EdgeCount - Background.Edges.Length;

    public bool IsBackgroundAMinority => Background.Edges.Length < ForegroundEdges;

    /// <summary>What every seizure would weigh if all weighed the same, as the weights have unit length.</summary>
    public double EqualWeight => 1 / Math.Sqrt(Networks.Names.Length);

    /// <summary>The length of an edge's loadings.</summary>
    public double Loading(int edge) => Vectors.Norm(Reduction.Edge.Row(edge));

    /// <summary>The channels that a cluster's edges touch, those with the most first.</summary>
    public IEnumerable<string> ChannelsOf(SeizureStage stage) =>
        Networks.Degrees(stage.Edges).Select(node => node.Channel);
}

/// <summary>One reduction with the clusters of its edges.</summary>
/// <param name="Starts">All of them, of which <paramref name="Kept"/> has the lowest objective.</param>
internal sealed record SeizureFit(ReductionProblem Problem, SeizureStart[] Starts, SeizureStart Kept, int[] Labels)
{
    /// <summary>Starts whose objectives differ by less than this fraction reached the same solution.</summary>
    private const double SameObjective = 1e-5;

    public int AgreeingStarts => Starts.Count(start => start.Objective <= Kept.Objective * (1 + SameObjective));
}
