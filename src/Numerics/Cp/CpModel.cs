using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Cp;

/// <summary>
/// One tensor's CP model as results give it: Σ Weights[r] · the outer product of each factor's column r.
/// </summary>
/// <param name="Factors">For each axis, length x rank with unit columns.</param>
internal sealed record CpModel(Matrix[] Factors, double[] Weights)
{
    /// <summary>Two components whose outer products have a cosine below this mostly cancel (Krijnen 1993).</summary>
    private const double CancellingCosine = -0.85;

    /// <summary>A component with less than this share of another's weight cannot cancel it.</summary>
    private const double LeastCancellingShare = 0.01;

    private const double VanishedShare = 1e-6;

    /// <summary>
    /// Joins a solution's stretches and puts the strongest component first. On every axis but the last, each column's
    /// entry of largest magnitude is positive.
    /// </summary>
    /// <param name="storedOrder">For each axis as the blocks store it, its place in the results.</param>
    public static CpModel Of(Matrix[][] stretches, IReadOnlyList<int> storedOrder)
    {
        var model = Of(Joined(stretches), storedOrder);
        int[] order =
        [
            .. Enumerable.Range(0, model.Weights.Length).OrderByDescending(component => model.Weights[component]),
        ];
        return new CpModel(
            [.. model.Factors.Select(factor => factor.SelectColumns(order))],
            [.. order.Select(component => model.Weights[component])]
        );
    }

    /// <summary>With the same signs, but the components in the order given.</summary>
    public static CpModel Of(Matrix[] stored, IReadOnlyList<int> storedOrder)
    {
        Matrix[] columns =
        [
            .. stored.Index().OrderBy(axis => storedOrder[axis.Index]).Select(axis => axis.Item.Transpose()),
        ];
        var weights = new double[columns[0].Rows];
        for (var component = 0; component < weights.Length; component++)
        {
            var sign = 1.0;
            weights[component] = 1;
            foreach (var (axis, factor) in columns.Index())
            {
                var column = factor.Row(component);
                var largest = TensorPrimitives.MaxMagnitude<double>(column);
                var ownSign = largest < 0 ? -1 : 1;
                var flip = axis == columns.Length - 1 ? sign : ownSign;

                // Dividing by the largest entry first keeps the squares in range whatever the unit.
                Vectors.Convert<double, double>(column, largest == 0 ? 0 : flip / Math.Abs(largest), column);
                weights[component] *= Math.Abs(largest) * Vectors.Normalize(column);
                sign *= flip;
            }
        }

        return new CpModel([.. columns.Select(factor => factor.Transpose())], weights);
    }

    /// <summary>A solution's factors with axis 0 running over all its stretches.</summary>
    public static Matrix[] Joined(Matrix[][] stretches) =>
        [Matrix.Stack([.. stretches.Select(block => block[0])]), .. stretches[0][1..]];

    /// <summary>The factors with the weights in the last, so that their outer products add up to the model.</summary>
    public Matrix[] ScaledFactors() =>
        [
            .. Factors[..^1],
            Matrix.Create(Factors[^1].Rows, Weights.Length, (row, component) =>
                Factors[^1][row, component] * Weights[component]
            ),
        ];

    /// <summary>
    /// Pairs that grow large and cancel each other, the sign of a problem that has no best fit at this rank.
    /// </summary>
    public IEnumerable<(int First, int Second, double Cosine)> CancellingPairs()
    {
        Matrix[] cosines = [.. Factors.Select(factor => Congruence.Cosines(factor, factor))];
        return from second in Enumerable.Range(0, Weights.Length)
            from first in Enumerable.Range(0, second)
            let cosine = cosines.Aggregate(1.0, (product, axis) => product * axis[first, second])
            where cosine < CancellingCosine && Weights[second] > LeastCancellingShare * Weights[first]
            select (first, second, cosine);
    }

    /// <summary>Components so weak beside the strongest that the fit has in effect dropped them.</summary>
    public IEnumerable<int> Vanished() =>
        Enumerable.Range(0, Weights.Length).Where(component => Weights[component] <= VanishedShare * Weights.Max());
}
