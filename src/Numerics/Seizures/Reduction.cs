using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Seizures;

/// <summary>The eight ways of Frusque et al. (2019) to describe each edge by a few numbers before clustering.</summary>
internal enum ReductionMethod
{
    Hossvd,
    Mhooi,
    Ssvd,
    Svd,
    Nncp,
    Nmf,
    Mean,
    Direct,
}

/// <param name="EdgeSparsity">γ1, in the data's units.</param>
/// <param name="TimeSparsity">γ2.</param>
/// <param name="Tolerance">
/// For HOsSVD and mHOOI the angle, in degrees, by which the seizures' weights may still turn; otherwise a relative
/// change.
/// </param>
internal sealed record ReductionProblem(
    ReductionMethod Method,
    int Rank,
    double EdgeSparsity,
    double TimeSparsity,
    double Tolerance,
    int MaxIterations
)
{
    /// <summary>For the nonnegative methods, which run on the CP solver.</summary>
    public bool Accelerate { get; init; } = true;
}

/// <summary>One start's result, in the data's units.</summary>
/// <param name="Edge">F, edges x rank: the rows to cluster. It carries the scale.</param>
/// <param name="Time">
/// V with unit columns: times x rank, or, for the methods on the unfolded tensor, one seizure after another. Null where
/// F is not a factor.
/// </param>
/// <param name="Seizure">
/// w as one column, or for nonnegative CP a column for each component. Null for the methods on the unfolded tensor.
/// </param>
/// <param name="Penalty">
/// What the sparsity adds to ½|X - model|² in the objective, by which starts are compared.
/// </param>
internal sealed record Reduction(
    Matrix Edge,
    Matrix? Time,
    Matrix? Seizure,
    double SquaredError,
    double Penalty,
    int Iterations,
    StopReason Stop
)
{
    public double Objective() => SquaredError / 2 + Penalty;

    /// <summary>How many components have no edge. They come last.</summary>
    public int Unused() =>
        Time is null ? 0 : Enumerable.Range(0, Edge.Columns).Count(k => Edge.Column(k).All(value => value == 0));

    /// <summary>
    /// Components by falling size, each with edge loadings whose sum is not negative. Unused ones have a zero time
    /// profile.
    /// </summary>
    public Reduction Ordered()
    {
        var edge = Edge.Transpose();
        var time = Time!.Transpose();
        var sizes = new double[edge.Rows];
        for (var k = 0; k < edge.Rows; k++)
        {
            sizes[k] = Vectors.Norm(edge.Row(k));
            var direction = Edge.Column(k).Sum() < 0 ? -1 : 1;
            var sign = sizes[k] == 0 ? 0 : direction;
            TensorPrimitives.Multiply(edge.Row(k), sign, edge.Row(k));
            TensorPrimitives.Multiply(time.Row(k), sign, time.Row(k));
        }

        int[] order = [.. Enumerable.Range(0, edge.Rows).OrderByDescending(k => sizes[k])];
        return this with
        {
            Edge = Reordered(edge),
            Time = Reordered(time),
            Seizure = Seizure?.Columns > 1 ? Seizure.SelectColumns(order) : Seizure,
        };

        Matrix Reordered(Matrix rows) => Matrix.FromColumns([.. order.Select(k => rows.Row(k).ToArray())]);
    }
}
