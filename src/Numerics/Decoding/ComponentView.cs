using MathNet.Numerics.Distributions;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Decoding;

/// <summary>One electrode's time course, averaged over frequencies by the size of a component's weights.</summary>
/// <param name="Means">Classes x times.</param>
/// <param name="Margins">Half the width of each mean's 95% confidence interval.</param>
internal sealed record ClassResponses(int Electrode, Matrix Means, Matrix Margins);

/// <summary>
/// The views of Geyer et al.'s Table I for one filter, with Z the mean trial of its class less that of the rest.
/// </summary>
/// <param name="Factors">
/// Unit vectors over electrodes, frequencies and times. For a filter that is not their product, its best rank-1 fit.
/// </param>
/// <param name="Class">The class that it was fitted to, or that it tells from the rest best.</param>
/// <param name="Projections">
/// Z contracted with each of the three vectors: frequency x time, electrode x time, electrode x frequency.
/// </param>
/// <param name="Responses">At its strongest electrodes.</param>
internal sealed record ComponentView(double[][] Factors, int Class, Matrix[] Projections, ClassResponses[] Responses)
{
    private const int ElectrodesShown = 3;

    /// <summary>The blocks must be in this process.</summary>
    public static async Task<ComponentView[]> OfAsync(
        TrialTensor trials,
        Training training,
        DecoderOptions options,
        Decoder decoder
    )
    {
        var lesson = new Lesson(trials, training, decoder.Scaling, options, true);
        var filters = decoder.Features.Filters;
        var contrasts = training.Contrasts();
        var differences = await trials.SumAsync(lesson.Covariances());
        var views = new ComponentView[filters.Length];
        foreach (var (index, filter) in filters.Index())
        {
            var factors = filter.Factors ?? await LeadingPatternAsync(filter.Weights!, trials.TrialShape);
            var scores = lesson.Centred(decoder.Features.Scores.Column(index));
            var target = Decoder.IsSupervised(options.Method)
                ? index * contrasts.Length / filters.Length
                : Enumerable
                    .Range(0, contrasts.Length)
                    .MaxBy(other => Math.Abs(Vectors.Cosine(contrasts[other], scores)));
            var difference = new DenseTensor(trials.TrialShape, differences[target]);
            Matrix[] projections =
            [
                .. factors.Select(
                    (vector, axis) =>
                        new Matrix(
                            trials.TrialShape[axis == 0 ? 1 : 0],
                            trials.TrialShape[axis == 2 ? 1 : 2],
                            ModeProduct.Project(difference, axis, new Matrix(vector.Length, 1, vector)).ToArray()
                        )
                ),
            ];

            List<ClassResponses> responses = [];
            var total = factors[1].Sum(Math.Abs);
            foreach (
                var (electrode, _) in factors[0]
                    .Index()
                    .Where(site => site.Item != 0)
                    .OrderByDescending(site => Math.Abs(site.Item))
                    .Take(ElectrodesShown)
            )
            {
                var courses = await trials.TimeCoursesAsync(
                    electrode,
                    [.. factors[1].Select(weight => Math.Abs(weight) / total)],
                    decoder.Scaling
                );
                responses.Add(Summarize(electrode, courses, training));
            }

            views[index] = new ComponentView(factors, target, projections, [.. responses]);
        }

        return views;
    }

    private static async Task<double[][]> LeadingPatternAsync(double[] weights, int[] shape)
    {
        var solution = await RhoPca.FitAsync(
            new LocalBlocks(DenseTensor.FromValues(weights, shape)),
            1,
            RhoPca.NoPenalties(3),
            new()
        );
        return solution.Components[0].Vectors;
    }

    private static ClassResponses Summarize(int electrode, Matrix courses, Training training)
    {
        var members = training.Labels.Zip(training.Trials).ToLookup(trial => trial.First, trial => trial.Second);
        int[] counts = [.. Enumerable.Range(0, training.Classes).Select(target => members[target].Count())];
        double[] quantiles = [.. counts.Select(count => StudentT.InvCDF(0, 1, count - 1, 0.975))];
        var means = Matrix.Create(training.Classes, courses.Columns, (target, time) =>
            members[target].Average(trial => courses[trial, time])
        );
        return new ClassResponses(
            electrode,
            means,
            Matrix.Create(means.Rows, means.Columns, (target, time) =>
                quantiles[target]
                * Math.Sqrt(
                    members[target].Average(trial => Math.Pow(courses[trial, time] - means[target, time], 2))
                        / (counts[target] - 1)
                )
            )
        );
    }
}
