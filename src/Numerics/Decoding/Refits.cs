namespace Polyad.Numerics.Decoding;

/// <summary>
/// Many decoders of one subject's trials, as a permutation test needs. Each is what <see cref="Decoder"/> would fit
/// alone, within rounding, but what does not depend on the labels is done once: for each set of training trials its
/// scaling and an unsupervised method's scores, and for many sets together the flat methods' pass over the tensor.
/// </summary>
/// <param name="trials">The blocks must be in this process.</param>
internal sealed class Refits(TrialTensor trials, DecoderOptions options)
{
    private Matrix? unscaledGram;

    /// <summary>The memory that this takes besides a single fit's.</summary>
    /// <param name="shape">Electrodes, trials, frequencies and times.</param>
    public static long WorkingBytes(int[] shape, int blocks, DecoderOptions options)
    {
        if (!Decoder.IsFlat(options.Method))
        {
            return 0;
        }

        var scalings = SetsInPass(shape, blocks, options);
        var scalingBytes = 4L * sizeof(double) * shape[0] * shape[2];
        return scalings > 0
            ? ScaledGrams.Bytes(shape, blocks, scalings) + scalings * scalingBytes
            : (long)sizeof(double) * shape[1] * shape[1];
    }

    /// <param name="take">Is given each training's index and decoder, in no particular order.</param>
    public async Task FitAsync(Training[] trainings, Action<int, Decoder> take)
    {
        int[] shape = [trials.TrialShape[0], trials.Trials, .. trials.TrialShape[1..]];
        var setsInPass = SetsInPass(shape, trials.Blocks.Shapes.Count, options);
        var sets = trainings.Index().GroupBy(training => string.Join(' ', training.Item.Trials));
        foreach (var batch in sets.Chunk(Math.Max(setsInPass, 1)))
        {
            var members = Array.ConvertAll(batch, set => set.First().Item.Trials);
            var scalings = await trials.ScalingsAsync(options.Standardize, members);
            var grams = setsInPass > 0 ? await trials.GramsAsync([.. scalings.OfType<Scaling>()]) : null;
            foreach (var (place, set) in batch.Index())
            {
                var gram = await GramAsync(members[place], scalings[place], grams?[place]);
                Features? unsupervised = null;
                foreach (var (index, training) in set)
                {
                    var lesson = new Lesson(trials, training, scalings[place], options, Whole: false) { Gram = gram };
                    var features = unsupervised ?? await Decoder.FeaturesAsync(lesson);
                    unsupervised = Decoder.IsSupervised(options.Method) ? null : features;
                    take(index, Decoder.Of(lesson, features));
                }
            }
        }
    }

    private static int SetsInPass(int[] shape, int blocks, DecoderOptions options) =>
        Decoder.IsFlat(options.Method) && options.Standardize ? ScaledGrams.AtOnce(shape, blocks) : 0;

    /// <summary>Null for a method that needs none.</summary>
    private async Task<TrainingGram?> GramAsync(int[] train, Scaling? scaling, Matrix? shared)
    {
        if (!Decoder.IsFlat(options.Method))
        {
            return null;
        }

        if (scaling is null)
        {
            shared = unscaledGram ??= await trials.GramAsync([.. Enumerable.Range(0, trials.Trials)], null);
        }

        var recentred = shared is null ? null : TrainingGram.Recentred(shared, train);
        return recentred ?? await TrainingGram.OfAsync(trials, train, scaling);
    }
}
