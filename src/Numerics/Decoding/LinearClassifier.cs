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
    public static LinearClassifier Lda(Matrix scores, Training training, bool equalPriors = false) =>
        Lda(ColumnsOf(scores), training, equalPriors);

    /// <summary>The same for scores that are given as [filter][trial].</summary>
    public static LinearClassifier Lda(double[][] scores, Training training, bool equalPriors)
    {
        var (trials, labels, classes) = training;
        var (means, centre) = Means(scores, training);
        var within = new double[scores.Length][];
        for (var column = 0; column < scores.Length; column++)
        {
            var own = scores[column];
            var ofClass = means.Column(column);
            var deviations = within[column] = new double[trials.Length];
            for (var place = 0; place < trials.Length; place++)
            {
                deviations[place] = own[trials[place]] - ofClass[labels[place]];
            }
        }

        // Classes with no spread at all are still told apart, by a floor relative to the spread between them.
        var offsets = Matrix.Create(classes, scores.Length, (target, column) =>
            means[target, column] - centre[0, column]
        );
        var covariance = Matrix.Create(scores.Length, scores.Length, (i, j) =>
            Vectors.Dot<double>(within[i], within[j])
        );
        var gains = new double[scores.Length];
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
        var (means, centre) = Means(ColumnsOf(scores), training);
        return new(weights, OffsetsOf(weights, means, centre, training, equalPriors));
    }

    public static int Choose(ReadOnlySpan<double> values)
    {
        var best = 0;
        for (var target = 1; target < values.Length; target++)
        {
            best = values[target] > values[best] ? target : best;
        }

        return best;
    }

    public static double Probability(double[] values, int target) => 1 / (1 + Math.Exp(-LogOdds(values, target)));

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

    /// <summary>The same for several trials, from scores that are given as [filter][trial].</summary>
    public double[][] Decide(double[][] scores, int[] trials)
    {
        var values = new double[trials.Length][];
        var own = new double[scores.Length];
        for (var place = 0; place < trials.Length; place++)
        {
            for (var column = 0; column < own.Length; column++)
            {
                own[column] = scores[column][trials[place]];
            }

            values[place] = Decide(own);
        }

        return values;
    }

    private static double[][] ColumnsOf(Matrix scores) =>
        [.. Enumerable.Range(0, scores.Columns).Select(scores.Column)];

    /// <summary>Over the training trials: each class's mean scores, and those of all.</summary>
    private static (Matrix Means, Matrix Centre) Means(double[][] scores, Training training)
    {
        var (trials, labels, classes) = training;
        var counts = training.Counts();
        var means = new Matrix(classes, scores.Length);
        var centre = new Matrix(1, scores.Length);
        for (var column = 0; column < scores.Length; column++)
        {
            var own = scores[column];
            var totals = new double[classes];
            for (var place = 0; place < trials.Length; place++)
            {
                totals[labels[place]] += own[trials[place]];
            }

            for (var target = 0; target < classes; target++)
            {
                means[target, column] = totals[target] / Math.Max(counts[target], 1);
                centre[0, column] += totals[target] / trials.Length;
            }
        }

        return (means, centre);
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
