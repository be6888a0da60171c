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
    /// <summary>The log prior of a class without training trials: never chosen, and yet a number.</summary>
    private const double Absent = -1e30;

    /// <summary>
    /// Linear discriminant analysis with one pooled covariance. The values are log posteriors, up to a constant. Scores
    /// that are constant, or that repeat others, get no weight.
    /// </summary>
    /// <param name="scores">Of all trials; only the training trials' rows are read.</param>
    /// <param name="equalPriors">If not, the priors are the classes' shares of the training trials.</param>
    public static LinearClassifier Lda(Matrix scores, Training training, bool equalPriors = false)
    {
        var (trials, labels, classes) = training;
        var (data, means, centre) = Means(scores, training);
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
        return new(weights, OffsetsOf(weights, means, centre, training, equalPriors));
    }

    /// <summary>Adds the offsets of Gaussian classes with one covariance Σ.</summary>
    /// <param name="weights">For each class, Σ⁻¹ times its mean less that of all training trials.</param>
    public static LinearClassifier OfDiscriminants(Matrix weights, Matrix scores, Training training, bool equalPriors)
    {
        var (_, means, centre) = Means(scores, training);
        return new(weights, OffsetsOf(weights, means, centre, training, equalPriors));
    }

    public static int Choose(ReadOnlySpan<double> values) => values.IndexOf(TensorPrimitives.Max(values));

    /// <summary>
    /// The log odds of a class against all others, which unlike its probability does not round to a tie.
    /// </summary>
    public static double LogOdds(double[] values, int target)
    {
        if (values.Length == 2)
        {
            return values[target] - values[1 - target];
        }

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

    /// <summary>The training trials' scores, each class's mean, and the mean of all.</summary>
    private static (Matrix Data, Matrix Means, Matrix Centre) Means(Matrix scores, Training training)
    {
        var (trials, labels, classes) = training;
        var counts = training.Counts();
        var data = Matrix.Create(trials.Length, scores.Columns, (row, column) => scores[trials[row], column]);
        var averaging = Matrix.Create(classes, trials.Length, (target, row) =>
            labels[row] == target ? 1.0 / counts[target] : 0
        );
        var means = averaging.Times(data);
        var shares = Matrix.Create(1, classes, (_, target) => (double)counts[target] / trials.Length);
        return (data, means, shares.Times(means));
    }

    private static double[] OffsetsOf(Matrix weights, Matrix means, Matrix centre, Training training, bool equalPriors)
    {
        var offsets = new double[training.Classes];
        foreach (var (target, count) in training.Counts().Index())
        {
            var prior = equalPriors ? 1.0 / training.Classes : (double)count / training.Trials.Length;
            var atMean = Vectors.Dot<double>(weights.Row(target), means.Row(target));
            var atCentre = Vectors.Dot<double>(weights.Row(target), centre.Values);
            offsets[target] = count == 0 ? Absent : Math.Log(prior) - (atMean + atCentre) / 2;
        }

        return offsets;
    }
}
