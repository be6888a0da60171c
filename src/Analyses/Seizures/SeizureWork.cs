using Polyad.Numerics;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Seizures;
using Polyad.Signals.Simulators;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Seizures;

/// <summary>From each seizure's time x edge to one tensor of edge x seizure x time.</summary>
[Recorded("seizures/stack-seizures")]
internal sealed record StackSeizures(TensorRef[] Seizures) : WorkerTask<TensorRef>
{
    public override string Stage() => "Gathering seizures";

    public override long MemoryBytes() => 4 * Seizures.Sum(seizure => seizure.Bytes());

    public override TensorRef Run(WorkContext context) =>
        context.Store.PutTensor(StackedSeizures.Of([.. Seizures.Select(context.Store.GetTensor)]));
}

[Recorded("seizures/simulate-seizures")]
internal sealed record SimulateSeizures(SeizureModel Model, int Seizures, long Seed, Precision Precision)
    : WorkerTask<TensorRef>
{
    private const long BytesOfSeizure = 2 << 20;

    public override string Stage() => "Simulating";

    public override long MemoryBytes() => Seizures * BytesOfSeizure;

    public override TensorRef Run(WorkContext context) =>
        context.Store.PutTensor(Model.Generate(Seizures, Seed, Precision));
}

internal sealed record SeizureStart(double Objective, double Fit, int Unused, Stored<Reduction> Reduction);

[Recorded("seizures/fit-seizures")]
internal sealed record FitSeizures(TensorRef Stack, ReductionProblem Problem, long Seed, int Start)
    : WorkerTask<SeizureStart>
{
    /// <summary>
    /// For a fit or a clustering: at most a few float64 copies of the tensor, and the Gram matrix of its shorter side.
    /// </summary>
    public static long WorkingBytes(long entries) => 6 * sizeof(double) * entries;

    public override string Stage() => "Fitting";

    public override bool IsFit() => true;

    public override long MemoryBytes() => WorkingBytes(Stack.Bytes() / sizeof(float));

    public override SeizureStart Run(WorkContext context)
    {
        var reduction = Reducer.Fit(context.Store.GetTensor(Stack), Problem, Seed, Start);
        var fit = 1 - Math.Sqrt(reduction.SquaredError) / Stack.Norm();
        return new(reduction.Objective(), fit, reduction.Unused(), context.Store.Put(reduction));
    }
}

/// <summary>Each edge's cluster, in each of several runs of k-means.</summary>
[Recorded("seizures/cluster-edges")]
internal sealed record ClusterEdges(Stored<Reduction> Reduction, int Clusters, long Seed, int Runs, long Entries)
    : WorkerTask<int[][]>
{
    /// <summary>In a run, as in the paper.</summary>
    public const int Starts = 120;

    public override string Stage() => "Clustering edges";

    public override long MemoryBytes() => FitSeizures.WorkingBytes(Entries);

    public override int[][] Run(WorkContext context)
    {
        var points = KMeans.Compact(context.Store.Get(Reduction).Edge);
        return
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(run => KMeans.Cluster(points, Clusters, Starts, Seed + ((long)run << 40))),
        ];
    }
}

/// <summary>One candidate's score on each seizure, when that seizure is left out.</summary>
[Recorded("seizures/leave-one-out")]
internal sealed record LeaveOneOut(TensorRef Stack, ReductionProblem Problem, int Starts, int Clusters, long Seed)
    : WorkerTask<double[]>
{
    /// <summary>In memory: the fit itself, the other seizures' copy of the tensor, and the best start so far.</summary>
    public const int FitsAtOnce = 3;

    public override string Stage() => "Leaving out each seizure";

    public override bool IsFit() => true;

    public override long MemoryBytes() => FitsAtOnce * FitSeizures.WorkingBytes(Stack.Bytes() / sizeof(float));

    public override double[] Run(WorkContext context) =>
        HeldOutSeizure.Scores(context.Store.GetTensor(Stack), Problem, Starts, Clusters, ClusterEdges.Starts, Seed);
}

/// <summary>For each cluster, the mean of its edges as seizure x time.</summary>
[Recorded("seizures/cluster-courses")]
internal sealed record ClusterCourses(TensorRef Stack, int[] Labels) : WorkerTask<Matrix[]>
{
    public override string Stage() => "Describing clusters";

    public override Matrix[] Run(WorkContext context)
    {
        var stack = context.Store.GetTensor(Stack);
        var clusters = Enumerable.Range(0, Labels.Length).GroupBy(edge => Labels[edge]).OrderBy(cluster => cluster.Key);
        return [.. clusters.Select(edges => StackedSeizures.MeanOf(stack, [.. edges]))];
    }
}

/// <summary>Each cluster's p-value, which allows for the choice of its edges and for the other clusters.</summary>
[Recorded("seizures/test-stages")]
internal sealed record TestStages(TensorRef Stack, ActiveSpan Times, int[][] Clusters, long Seed) : WorkerTask<double[]>
{
    public override string Stage() => "Testing stages";

    public override long MemoryBytes()
    {
        var cosines = (long)Times.Length * Math.Min(Times.Length, EdgeAgreement.MostCosines);
        var bestMeans = (long)StageEvidence.Copies * Stack.Shape[0];
        return FitSeizures.WorkingBytes(Stack.Bytes() / sizeof(float)) + sizeof(double) * (cosines + bestMeans);
    }

    public override double[] Run(WorkContext context) =>
        StageEvidence.PValues(context.Store.GetTensor(Stack), Times, Clusters, Seed);
}

/// <param name="EdgeChanges">For each of the cluster's edges, its own change in the box's span.</param>
internal sealed record StageTiming(StageBox Box, double[] EdgeChanges);

/// <summary>Fits a box to each cluster's mean course.</summary>
[Recorded("seizures/time-stages")]
internal sealed record TimeStages(TensorRef Stack, int[][] Clusters, ActiveSpan? Baseline) : WorkerTask<StageTiming[]>
{
    public override string Stage() => "Describing clusters";

    public override StageTiming[] Run(WorkContext context)
    {
        var stack = context.Store.GetTensor(Stack);
        return [.. Clusters.Select(Time)];

        StageTiming Time(int[] edges)
        {
            var box = StageBox.Of(Course(edges), Baseline);
            return new(box, [.. edges.Select(edge => StageBox.In(Course([edge]), box.Span, Baseline).Change)]);
        }

        double[] Course(int[] edges) => StackedSeizures.OverSeizures(StackedSeizures.MeanOf(stack, edges));
    }
}
