using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Linear discriminant analysis of n flattened trials X with d entries each (Blankertz et al. 2011). With R the trials
/// less their class's mean and S = RᵀR/n, the covariance is Σ = (1 - γ)S + γμI, where μ = tr(S)/d and γ is that of
/// Ledoit and Wolf (2004). All of it follows from the n x n Gram matrix, so nothing of d x d is formed.
/// </summary>
internal static class ShrinkageLda
{
    /// <summary>Keeps Σ invertible beside the rounding of a Gram matrix made in single precision.</summary>
    private const double LeastShrinkage = 1e-4;

    private const double Tolerance = 1e-9;
    private const int MostStepsForEachTrial = 10;

    /// <summary>For each contrast c, the coefficients α of the filter Xᵀα = Σ⁻¹Xᵀc.</summary>
    /// <param name="gram">XXᵀ, for the centred training trials.</param>
    public static double[][] Coefficients(Matrix gram, Training training, long entries)
    {
        var trials = gram.Rows;
        var within = WithinClasses(WithinClasses(gram, training).Transpose(), training);
        double[] lengths = [.. Enumerable.Range(0, trials).Select(trial => within[trial, trial])];
        var variance = lengths.Sum() / trials / entries;
        if (!(variance > 0))
        {
            return training.Contrasts();
        }

        var squares = Vectors.Dot<double>(within.Values, within.Values) / trials / trials;
        var distance = squares - entries * variance * variance;
        var error = (Vectors.Dot<double>(lengths, lengths) / trials - squares) / trials;
        var shrinkage = distance > 0 ? Math.Clamp(error / distance, LeastShrinkage, 1) : 1;

        // By Woodbury, (aRᵀR + bI)⁻¹ = (I - aRᵀ(aRRᵀ + bI)⁻¹R) / b.
        var weight = (1 - shrinkage) / trials;
        var ridge = shrinkage * variance;
        return [.. training.Contrasts().Select(Filter)];

        double[] Filter(double[] contrast)
        {
            var projected = WithinClasses(new Matrix(1, trials, contrast).Times(gram), training);
            var solved = Solve(within, weight, ridge, projected.Values);
            return [.. contrast.Zip(solved, (plain, correction) => (plain - weight * correction) / ridge)];
        }
    }

    /// <param name="scores">All trials x those filters.</param>
    public static LinearClassifier Classifier(Matrix scores, Training training, bool equalPriors)
    {
        // A class's mean less that of all is its contrast times the share of the other classes.
        double[] others = [.. training.Counts().Select(count => 1 - (double)count / training.Trials.Length)];
        var weights =
            training.Classes == 2
                ? new Matrix(2, 1, [others[0], -others[1]])
                : Matrix.Create(others.Length, others.Length, (row, column) => row == column ? others[row] : 0);
        return LinearClassifier.OfDiscriminants(weights, scores, training, equalPriors);
    }

    /// <summary>Takes from each entry of a row the mean of that row's entries of the same class.</summary>
    private static Matrix WithinClasses(Matrix rows, Training training)
    {
        var result = rows.Copy();
        var labels = training.Labels;
        var counts = training.Counts();
        for (var row = 0; row < result.Rows; row++)
        {
            var values = result.Row(row);
            var sums = new double[counts.Length];
            for (var trial = 0; trial < labels.Length; trial++)
            {
                sums[labels[trial]] += values[trial];
            }

            for (var trial = 0; trial < labels.Length; trial++)
            {
                values[trial] -= sums[labels[trial]] / counts[labels[trial]];
            }
        }

        return result;
    }

    /// <summary>
    /// (weight · matrix + ridge · I)⁻¹ right, by conjugate gradients: thousands of trials are too many to factorise in
    /// every permutation, and shrinkage keeps the steps few.
    /// </summary>
    private static double[] Solve(Matrix matrix, double weight, double ridge, double[] right)
    {
        var solution = new double[right.Length];
        var image = new double[right.Length];
        double[] residual = [.. right];
        double[] direction = [.. right];
        var squares = Vectors.Dot<double>(residual, residual);
        var goal = Tolerance * Tolerance * squares;
        for (var step = 0; squares > goal && step < MostStepsForEachTrial * right.Length; step++)
        {
            for (var row = 0; row < image.Length; row++)
            {
                image[row] = weight * Vectors.Dot<double>(matrix.Row(row), direction) + ridge * direction[row];
            }

            var length = squares / Vectors.Dot<double>(direction, image);
            Vectors.AddScaled<double>(direction, length, solution);
            Vectors.AddScaled<double>(image, -length, residual);
            var previous = squares;
            squares = Vectors.Dot<double>(residual, residual);
            TensorPrimitives.MultiplyAdd(direction, squares / previous, residual, direction);
            Parallelism.ThrowIfCancelled();
        }

        return solution;
    }
}
