using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Tucker;

namespace Polyad.Numerics.Decoding;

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
internal sealed record ComponentView(double[][] Factors, int Class, Matrix[] Projections)
{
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
            // LDA's weights go wherever they cancel noise, so what it responds to is shown (Haufe et al. 2014).
            var pattern = options.Method == DecodeMethod.Lda ? differences[index] : filter.Weights;
            var factors = filter.Factors ?? await LeadingPatternAsync(pattern!, trials.TrialShape);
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

            views[index] = new ComponentView(factors, target, projections);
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
}
