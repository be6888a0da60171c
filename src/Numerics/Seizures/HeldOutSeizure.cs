using System.Numerics.Tensors;
using Polyad.Numerics.Clustering;

namespace Polyad.Numerics.Seizures;

/// <summary>Judges a rank and a sparsity by leaving one seizure out.</summary>
internal static class HeldOutSeizure
{
    /// <summary>
    /// For each seizure, the edges are clustered from the others. Its score is the share of its own changes over time
    /// that lies between those clusters, less what chance gives, times their mean adjusted Rand index with the clusters
    /// found without each other seizure.
    /// The share alone would favour large clusters that differ each time, and the index alone would favour no clusters
    /// at all.
    /// </summary>
    public static double[] Scores(
        DenseTensor tensor,
        ReductionProblem problem,
        int starts,
        int clusters,
        int clusterStarts,
        long seed
    )
    {
        // HOsSVD's penalty acts on a sum of seizures with weights of unit length, which grows as the root of their
        // number.
        var seizures = tensor.Shape[1];
        var shrinkage = problem.Method == ReductionMethod.Hossvd ? Math.Sqrt((seizures - 1.0) / seizures) : 1;
        var scaled = problem with { EdgeSparsity = problem.EdgeSparsity * shrinkage };
        (int[] Labels, double Share)[] folds =
        [
            .. Enumerable
                .Range(0, seizures)
                .Select(heldOut =>
                {
                    var (others, changes) = Split(tensor, heldOut);
                    var best = Enumerable
                        .Range(0, starts)
                        .Select(start => Reducer.Fit(others, scaled, seed, start))
                        .MinBy(reduction => reduction.Objective())!;
                    var labels = KMeans.Cluster(best.Edge, clusters, clusterStarts, seed);
                    return (labels, KMeans.Explained(changes, labels) - labels.Max() / (labels.Length - 1.0));
                }),
        ];
        return [.. folds.Select((fold, index) => fold.Share * Math.Max(0, Agreement(index)))];

        double Agreement(int fold) =>
            folds
                .Where((_, index) => index != fold)
                .Average(other => AdjustedRand.Index(folds[fold].Labels, other.Labels));
    }

    /// <summary>The first candidate whose mean score lies within one standard error of the best one's.</summary>
    /// <param name="scores">[candidate][seizure], with the simplest candidates first.</param>
    public static int Choose(double[][] scores)
    {
        var best = scores.MaxBy(candidate => candidate.Sum())!;
        var mean = best.Average();
        var error = Math.Sqrt(best.Sum(score => Math.Pow(score - mean, 2)) / (best.Length - 1) / best.Length);
        return Array.FindIndex(scores, candidate => candidate.Average() >= mean - error - 1e-12);
    }

    /// <summary>The other seizures, and this one as edge x time with each edge's mean removed.</summary>
    private static (DenseTensor Others, Matrix Changes) Split(DenseTensor tensor, int heldOut)
    {
        var edges = tensor.Shape[0];
        var seizures = tensor.Shape[1];
        var times = tensor.Shape[2];
        var others = new Matrix(edges, (seizures - 1) * times);
        var changes = new Matrix(edges, times);
        var course = new double[times];
        for (var edge = 0; edge < edges; edge++)
        {
            tensor.CopyTo(edge * seizures * times, others.Row(edge)[..(heldOut * times)]);
            tensor.CopyTo((edge * seizures + heldOut + 1) * times, others.Row(edge)[(heldOut * times)..]);
            tensor.CopyTo((edge * seizures + heldOut) * times, course);
            TensorPrimitives.Subtract(course, course.Average(), changes.Row(edge));
        }

        return (DenseTensor.FromValues(others.Values, [edges, seizures - 1, times], tensor.Precision), changes);
    }
}
