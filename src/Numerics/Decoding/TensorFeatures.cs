using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// CP and Tucker of the training trials, or of their covariance tensors. The blocks must be in this process.
/// </summary>
internal static class TensorFeatures
{
    /// <summary>
    /// A trial's least-squares loadings are a fixed mixture of these scores, which makes no difference to LDA.
    /// </summary>
    public static async Task<Features> CpAsync(Lesson lesson) =>
        await lesson.ScoreAsync(
            await CpFiltersAsync(
                await lesson.Trials.CopyAsync(lesson.Training.Trials, lesson.Scaling),
                [0, 2, 3],
                lesson.Options
            )
        );

    public static async Task<Features> CpPlsAsync(Lesson lesson)
    {
        List<TrialFilter> filters = [];
        foreach (var covariance in await lesson.Trials.SumAsync(lesson.Covariances()))
        {
            var tensor = DenseTensor.FromValues(covariance, lesson.Trials.TrialShape, lesson.Options.Precision);
            filters.AddRange(await CpFiltersAsync(new LocalBlocks(tensor), [0, 1, 2], lesson.Options));
        }

        return await lesson.ScoreAsync(filters);
    }

    /// <summary>
    /// A filter is the core's slice for one column of the trial factor, so that the scores extend that factor to new
    /// trials.
    /// </summary>
    public static async Task<Features> TuckerAsync(Lesson lesson)
    {
        var shape = lesson.Trials.TrialShape;
        var train = lesson.Training.Trials;
        var copy = await lesson.Trials.CopyAsync(train, lesson.Scaling);
        var model = await TrialLoadings.FitAsync(
            copy,
            [shape[0], train.Length, .. shape[1..]],
            lesson.Options.Rank,
            lesson.Options.Solver
        );
        var loadings = new TrialLoadings([model.Factors[0], .. model.Factors[2..]]);
        var slices = AxisOrder.Permute<double>(
            model.Core,
            [.. model.Factors.Select(factor => factor.Columns)],
            [1, 0, 2, 3]
        );
        return await lesson.ScoreAsync(
            slices.Chunk(slices.Length / model.Factors[1].Columns).Select(slice => Filter(loadings, slice))
        );
    }

    /// <summary>
    /// A filter is the part of the covariance tensor's Tucker model that belongs to one column of the electrode factor.
    /// </summary>
    public static async Task<Features> TuckerPlsAsync(Lesson lesson)
    {
        List<TrialFilter> filters = [];
        foreach (var covariance in await lesson.Trials.SumAsync(lesson.Covariances()))
        {
            var loadings = await TrialLoadings.OfAsync(
                covariance,
                lesson.Trials.TrialShape,
                lesson.Options.Rank,
                lesson.Options
            );
            var core = loadings.Compress(covariance);
            var slices = core.Chunk(core.Length / loadings.Factors[0].Columns).ToArray();
            filters.AddRange(
                Enumerable
                    .Range(0, lesson.Options.Rank)
                    .Select(column =>
                        Filter(
                            loadings,
                            [.. slices.SelectMany((slice, index) => index == column ? slice : new double[slice.Length])]
                        )
                    )
            );
        }

        return await lesson.ScoreAsync(filters);
    }

    private static TrialFilter Filter(TrialLoadings loadings, double[] core)
    {
        Vectors.Normalize(core);
        return new(Weights: loadings.Expand(core));
    }

    /// <summary>
    /// The best start's components, strongest first, as unit vectors on the given axes. Electrodes are axis 0, and take
    /// the sign.
    /// </summary>
    private static async Task<TrialFilter[]> CpFiltersAsync(LocalBlocks blocks, int[] axes, DecoderOptions options)
    {
        var problem = CpProblem.OfStretches(blocks.Shapes.Count, blocks.Shapes[0].Shape.Length, options.Rank) with
        {
            Nonnegative = false,
            Accelerate = options.Accelerate,
            Tolerance = options.Solver.Tolerance,
            MaxIterations = options.Solver.MaxIterations,
        };
        var best = await BestStart.FitAsync(
            blocks,
            problem,
            BestStart.Random(options.Solver.Seed, options.Solver.Starts)
        );
        var factors = CpModel.Joined(best.Factors);
        return
        [
            .. Enumerable
                .Range(0, options.Rank)
                .Select(component => axes.Select(axis => factors[axis].Column(component)).ToArray())
                .Select(vectors => (Vectors: vectors, Weight: Vectors.Normalize(vectors[0])))
                .OrderByDescending(component => component.Weight)
                .Select(component => new TrialFilter(OuterProduct.Orient(component.Vectors, 0))),
        ];
    }
}
