using System.ComponentModel;
using System.Text.Json.Serialization;
using Polyad.Numerics;
using Polyad.Numerics.Seizures;

namespace Polyad.Analyses.Seizures;

/// <summary>The fields of summary.json for a seizure study.</summary>
internal sealed record SeizureSummary
{
    public required ReductionMethod Method { get; init; }

    [Description("Null for a method without components.")]
    public required int? Rank { get; init; }

    [Description("The penalties on edges and on times; null for a method that is not sparse.")]
    public required double[]? Sparsity { get; init; }

    public required double Fit { get; init; }

    [Description("Half the squared error, plus the penalty. Starts are compared by it.")]
    public required double Objective { get; init; }

    public required int Iterations { get; init; }

    public required StopReason Stop { get; init; }

    [Description("The background, then the other clusters in order of onset.")]
    public required ClusterSummary[] Clusters { get; init; }

    [Description("In a simulation, the adjusted Rand index against the planted classes.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Ari { get; init; }

    public static SeizureSummary Of(SeizureResult result)
    {
        var model = result.Study.Model;
        var problem = result.Fit.Problem;
        var times = result.Networks.Times;
        var foreground = result.Foreground.Select(cluster => new ClusterSummary
        {
            Size = cluster.Stage.Edges.Length,
            Background = false,
            Onset = times[cluster.Stage.Active.First],
            End = times[cluster.Stage.Active.Last],
            Change = cluster.Stage.Box.Change,
            Supported = cluster.Stage.Supported,
            PValue = cluster.Stage.PValue,
        });
        return new()
        {
            Method = model.Method,
            Rank = model.HasRank() ? problem.Rank : null,
            Sparsity = model.IsSparse() ? [problem.EdgeSparsity, problem.TimeSparsity] : null,
            Fit = result.Fit.Kept.Fit,
            Objective = result.Fit.Kept.Objective,
            Iterations = result.Reduction.Iterations,
            Stop = result.Reduction.Stop,
            Clusters = [new() { Size = result.Background.Edges.Length, Background = true }, .. foreground],
            Ari = result.BestAgreement,
        };
    }
}

internal sealed record ClusterSummary
{
    [Description("The number of its edges.")]
    public required int Size { get; init; }

    public required bool Background { get; init; }

    [Description("The first time of its stage, which means nothing if it is not supported. Null for the background.")]
    public double? Onset { get; init; }

    [Description("The last time of its stage; null for the background.")]
    public double? End { get; init; }

    [Description("Its phase locking in the stage, less that in the baseline or else at all other times.")]
    public double? Change { get; init; }

    [Description("Whether its edges change alike in the seizures. Null for the background, and without a test.")]
    public bool? Supported { get; init; }

    [Description("It allows for the choice of the edges and for the number of clusters.")]
    public double? PValue { get; init; }
}
