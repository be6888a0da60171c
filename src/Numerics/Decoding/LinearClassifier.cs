using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Gives each class the value Weights · scores + Offset. The largest wins, and the first among equals.
/// </summary>
/// <param name="Weights">Classes x scores.</param>
internal sealed record LinearClassifier(Matrix Weights, double[] Offsets)
{
    /// <summary>
    /// Linear discriminant analysis: one pooled covariance, and the classes' shares of the training trials as priors.
    /// The values are log posteriors, up to a constant. Scores that are constant, or that repeat others, get no weight.
    /// </summary>
    /// <param name="scores">Of all trials; only the training trials' rows are read.</param>
    public static LinearClassifier Lda(Matrix scores, Training training)
    {
        var (trials, labels, classes) = training;
        int[] counts = [.. Enumerable.Range(0, classes).Select(target => labels.Count(label => label == target))];
        var data = Matrix.Create(trials.Length, scores.Columns, (row, column) => scores[trials[row], column]);
        var means = Matrix
            .Create(classes, trials.Length, (target, row) => labels[row] == target ? 1.0 / counts[target] : 0)
            .Times(data);
        var centre = Matrix.Create(1, classes, (_, target) => (double)counts[target] / trials.Length).Times(means);
        var within = Matrix.Create(data.Rows, data.Columns, (row, column) =>
            data[row, column] - means[labels[row], column]
        );

        // Classes with no spread at all are still told apart, by a floor relative to the spread between them.
        var offsets = Matrix.Create(classes, data.Columns, (target, column) =>
            means[target, column] - centre[0, column]
        );
        var covariance = within.TransposeTimes(within);
        var gains = new double[data.Columns];
        for (var column = 0; column < gains.Length; column++)
        {
            var between = Vectors.Norm(offsets.Column(column));
            covariance[column, column] += 1e-12 * between * between;
            gains[column] =
                covariance[column, column] > Math.Pow(1e-14 * centre[0, column], 2)
                    ? 1 / Math.Sqrt(covariance[column, column])
                    : 0;
        }

        var inverse = PseudoInverse.OfGram(
            Matrix.Create(gains.Length, gains.Length, (i, j) => gains[i] * covariance[i, j] * gains[j]),
            1e-9
        );
        var freedom = Math.Max(1, trials.Length - classes);
        var weights = offsets.Times(
            Matrix.Create(gains.Length, gains.Length, (i, j) => freedom * gains[i] * inverse[i, j] * gains[j])
        );
        return new LinearClassifier(
            weights,
            [
                .. counts.Select(
                    (count, target) =>
                        Math.Log((double)count / trials.Length)
                        - (
                            Vectors.Dot<double>(weights.Row(target), means.Row(target))
                            + Vectors.Dot<double>(weights.Row(target), centre.Values)
                        ) / 2
                ),
            ]
        );
    }

    public static int Choose(ReadOnlySpan<double> values) => values.IndexOf(TensorPrimitives.Max(values));

    /// <summary>
    /// The log odds of a class against all others, which unlike its probability does not round to a tie.
    /// </summary>
    public static double LogOdds(double[] values, int target)
    {
        double[] others = [.. values.Where((_, index) => index != target)];
        var largest = others.Max();
        return values[target] - largest - Math.Log(others.Sum(value => Math.Exp(value - largest)));
    }

    /// <summary>Each class's value for one trial.</summary>
    public double[] Decide(ReadOnlySpan<double> scores)
    {
        var values = new double[Offsets.Length];
        for (var target = 0; target < values.Length; target++)
        {
            values[target] = Vectors.Dot(Weights.Row(target), scores) + Offsets[target];
        }

        return values;
    }
}
