using System.Numerics.Tensors;
using Polyad.Numerics.Ica;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The baselines that flatten each trial. Their filters are sums of the centred training trials, so each method needs
/// only the trials' Gram matrix K, and finds the coefficients of those sums.
/// </summary>
internal static class FlatFeatures
{
    /// <summary>A direction with less than this fraction of the first one's length is rounding.</summary>
    private const double Negligible = 1e-6;

    public static async Task<Features> FitAsync(Lesson lesson)
    {
        var train = lesson.Training.Trials;
        var options = lesson.Options;
        var (cross, gram) = lesson.Gram ?? await TrainingGram.OfAsync(lesson.Trials, train, lesson.Scaling);
        var machines = options.Method == DecodeMethod.Svm ? Machines(gram, lesson) : null;
        var coefficients = options.Method switch
        {
            DecodeMethod.Pca => Pca(gram, options.Rank),
            DecodeMethod.Ica => Ica(gram, options),
            DecodeMethod.Pls =>
            [
                .. lesson.Training.Contrasts().SelectMany(response => Pls(gram, response, options.Rank)),
            ],
            DecodeMethod.Lda => ShrinkageLda.Coefficients(gram, lesson.Training, lesson.Trials.TrialShape.EntryCount()),
            _ => [.. machines!.Select(machine => machine.Coefficients)],
        };
        var features = lesson.Whole
            ? await lesson.ScoreAsync(
                (await lesson.Trials.SumAsync([.. coefficients.Select(Centre).Select(lesson.Sum)])).Select(
                    sum => new TrialFilter(Weights: sum)
                )
            )
            : new Features(cross.TimesTranspose(Matrix.FromRows(coefficients)), []);
        var classifier = options.Method switch
        {
            DecodeMethod.Svm => Margins(
                [.. machines!.Select(machine => machine.Offset)],
                features.Scores,
                lesson.Training
            ),
            DecodeMethod.Lda => ShrinkageLda.Classifier(features.Scores, lesson.Training, options.EqualPriors),
            _ => null,
        };
        return features with { Classifier = classifier };
    }

    /// <summary>The leading principal axes, of unit length.</summary>
    private static double[][] Pca(Matrix gram, int rank)
    {
        var (values, vectors) = SymmetricEigen.Leading(gram, rank);
        return
        [
            .. Enumerable
                .Range(0, rank)
                .Select(index =>
                    Scaled(
                        vectors.Column(index),
                        values[index] > Negligible * Negligible * values[0] ? 1 / Math.Sqrt(values[index]) : 0
                    )
                ),
        ];
    }

    /// <summary>
    /// FastICA on the whitened principal components.
    /// </summary>
    private static double[][] Ica(Matrix gram, DecoderOptions options)
    {
        var axes = Matrix.FromRows([
            .. Pca(gram, options.Rank)
                .Select(axis =>
                    Vectors.Norm(Apply(gram, axis)) is > 0 and var spread
                        ? Scaled(axis, Math.Sqrt(gram.Rows) / spread)
                        : axis
                ),
        ]);
        var white = axes.Times(gram);
        var random = new SeededRandom(options.Solver.Seed);
        var start = Matrix.Create(axes.Rows, axes.Rows, (_, _) => random.NextNormal());
        var rotation = FastIca.Rotate([white.View], start, options.Solver.MaxIterations, options.Solver.Tolerance).Rows;
        var unmixed = rotation.Times(axes);
        return [.. Enumerable.Range(0, axes.Rows).Select(row => unmixed.Row(row).ToArray())];
    }

    /// <summary>
    /// PLS1 (NIPALS). The unit weight vector is Xᵀy for the y that is left, and scores are made orthogonal to the
    /// earlier ones.
    /// </summary>
    private static double[][] Pls(Matrix gram, double[] response, int rank)
    {
        List<(double[] Coefficients, double[] Scores)> found = [];
        for (
            var rest = response;
            found.Count < rank;
            rest = GramSchmidt.Residual(response, found.Select(component => component.Scores))
        )
        {
            var squares = Vectors.Dot<double>(rest, Apply(gram, rest));
            var coefficients = Scaled(
                rest,
                squares > 0 && Vectors.Norm(rest) > Negligible * Vectors.Norm(response) ? 1 / Math.Sqrt(squares) : 0
            );
            foreach (var earlier in found.Where(component => Vectors.Norm(component.Scores) > 0))
            {
                var share =
                    Vectors.Dot<double>(Apply(gram, coefficients), earlier.Scores)
                    / Vectors.Dot<double>(earlier.Scores, earlier.Scores);
                TensorPrimitives.MultiplyAdd(earlier.Coefficients, -share, coefficients, coefficients);
            }

            found.Add((coefficients, Apply(gram, coefficients)));
        }

        return [.. found.Select(component => component.Coefficients)];
    }

    // The cost refers to trials of mean variance 1, so that the margin does not depend on the data's unit.
    private static (double[] Coefficients, double Offset)[] Machines(Matrix gram, Lesson lesson)
    {
        var variance =
            Enumerable.Range(0, gram.Rows).Average(row => gram[row, row]) / lesson.Trials.TrialShape.EntryCount();
        var gain = variance > 0 ? 1 / variance : 0;
        var kernel = new Matrix(gram.Rows, gram.Rows, Scaled(gram.Values, gain));
        return
        [
            .. lesson
                .Training.Contrasts()
                .Select(response =>
                    Svm.Fit(kernel, [.. response.Select(Math.Sign)], lesson.Options.Cost, lesson.Options.EqualPriors)
                )
                .Select(machine => (Scaled(machine.Coefficients, gain), machine.Offset)),
        ];
    }

    /// <summary>
    /// Each class's value is its machine's margin. Of two classes, the second has the opposite of the first's.
    /// </summary>
    private static LinearClassifier Margins(double[] offsets, Matrix scores, Training training)
    {
        double[] shifts =
        [
            .. offsets.Select((offset, machine) => offset - training.Trials.Average(trial => scores[trial, machine])),
        ];
        return training.Classes == 2
            ? new(new Matrix(2, 1, [1, -1]), [shifts[0], -shifts[0]])
            : new(Matrix.Create(shifts.Length, shifts.Length, (row, column) => row == column ? 1 : 0), shifts);
    }

    private static double[] Apply(Matrix gram, double[] vector) =>
        new Matrix(1, vector.Length, vector).Times(gram).Values;

    private static double[] Scaled(double[] values, double factor) => [.. values.Select(value => value * factor)];

    private static double[] Centre(double[] values)
    {
        var mean = values.Average();
        return [.. values.Select(value => value - mean)];
    }
}
