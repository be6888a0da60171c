using Polyad.Numerics.Clustering;

namespace Polyad.Numerics.Seizures;

/// <summary>Judges a rank and a sparsity by leaving one seizure out.</summary>
internal static class HeldOutSeizure
{
    /// <summary>
    /// Clusters the edges from the other seizures, and returns the share of the held-out seizure's variance across edges that lies
    /// between those clusters. That is k-means' own aim on new data, so it compares any two reductions.
    /// </summary>
    public static double Score(DenseTensor tensor, int heldOut, ReductionProblem problem, int starts, int clusters, int clusterStarts, long seed)
    {
        var (edges, seizures, times) = (tensor.Shape[0], tensor.Shape[1], tensor.Shape[2]);
        var (others, left) = (new Matrix(edges, (seizures - 1) * times), new Matrix(edges, times));
        for (var edge = 0; edge < edges; edge++)
        {
            tensor.CopyTo(edge * seizures * times, others.Row(edge)[..(heldOut * times)]);
            tensor.CopyTo((edge * seizures + heldOut) * times, left.Row(edge));
            tensor.CopyTo((edge * seizures + heldOut + 1) * times, others.Row(edge)[(heldOut * times)..]);
        }

        // HOsSVD's penalty acts on a sum of seizures with unit weights, which grows as the root of their number.
        var scaled = problem with { EdgeSparsity = problem.EdgeSparsity * (problem.Method == ReductionMethod.Hossvd ? Math.Sqrt((seizures - 1.0) / seizures) : 1) };
        var training = DenseTensor.FromValues(others.Values, [edges, seizures - 1, times], tensor.Precision);
        var best = Enumerable.Range(0, starts).Select(start => Reducer.Fit(training, scaled, seed, start)).MinBy(reduction => reduction.Objective())!;
        return KMeans.Explained(left, KMeans.Cluster(best.Edge, clusters, clusterStarts, seed));
    }

    /// <summary>The first candidate whose mean score lies within one standard error of the best one's, seizure paired with seizure.</summary>
    /// <param name="scores">[candidate][seizure], with the simplest candidates first.</param>
    public static int Choose(double[][] scores)
    {
        var best = scores.MaxBy(candidate => candidate.Sum())!;
        return Array.FindIndex(scores, candidate =>
        {
            double[] shortfalls = [.. best.Zip(candidate, (top, score) => top - score)];
            var mean = shortfalls.Average();
            return mean <= 1e-12 + Math.Sqrt(shortfalls.Sum(shortfall => Math.Pow(shortfall - mean, 2)) / (shortfalls.Length - 1) / shortfalls.Length);
        });
    }
}
