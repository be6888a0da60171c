using Polyad.Numerics.Cp;

namespace Polyad.Numerics.Decoding;

/// <summary>A linear decoder: scale a trial, filter it to a few scores, and classify those.</summary>
internal sealed record Decoder(Scaling? Scaling, Features Features, LinearClassifier Classifier)
{
    /// <param name="whole">
    /// Whether the decoder is to be kept. If not, what its scores do not need may be left out.
    /// </param>
    /// <param name="tuned">For ρ-PLS, each component's penalties, if they have been tuned already.</param>
    public static async Task<Decoder> FitAsync(
        TrialTensor trials,
        Training training,
        DecoderOptions options,
        bool whole = false,
        AxisPenalty[][]? tuned = null
    )
    {
        var scaling = (await trials.ScalingsAsync(options.Standardize, training.Trials))[0];
        var lesson = new Lesson(trials, training, scaling, options, whole);
        return Of(lesson, await FeaturesAsync(lesson, tuned));
    }

    public static async Task<Features> FeaturesAsync(Lesson lesson, AxisPenalty[][]? tuned = null) =>
        await (
            lesson.Options.Method switch
            {
                DecodeMethod.RhoPls => RhoFeatures.PlsAsync(lesson, tuned ?? await RhoPlsTuning.ChooseAsync(lesson)),
                DecodeMethod.RhoPca => RhoFeatures.PcaAsync(lesson),
                DecodeMethod.Cp => TensorFeatures.CpAsync(lesson),
                DecodeMethod.Tucker => TensorFeatures.TuckerAsync(lesson),
                DecodeMethod.CpPls => TensorFeatures.CpPlsAsync(lesson),
                DecodeMethod.TuckerPls => TensorFeatures.TuckerPlsAsync(lesson),
                DecodeMethod.NPls => MultiwayPls.NPlsAsync(lesson),
                DecodeMethod.Hopls => MultiwayPls.HoplsAsync(lesson),
                _ => FlatFeatures.FitAsync(lesson),
            }
        );

    public static Decoder Of(Lesson lesson, Features features) =>
        new(
            lesson.Scaling,
            features,
            features.Classifier ?? LinearClassifier.Lda(features.Scores, lesson.Training, lesson.Options.EqualPriors)
        );

    /// <summary>
    /// Whether the method only exchanges small values with its blocks, so that they may be on other silos.
    /// </summary>
    public static bool Distributes(DecodeMethod method, bool whole) =>
        method is DecodeMethod.RhoPls or DecodeMethod.RhoPca || (!whole && IsFlat(method));

    /// <summary>Whether the method takes a trial as one long vector.</summary>
    public static bool IsFlat(DecodeMethod method) =>
        method is DecodeMethod.Pca or DecodeMethod.Ica or DecodeMethod.Pls or DecodeMethod.Svm or DecodeMethod.Lda;

    /// <summary>Whether the labels guide the method's filters.</summary>
    public static bool IsSupervised(DecodeMethod method) =>
        method
            is not (
                DecodeMethod.RhoPca
                or DecodeMethod.Pca
                or DecodeMethod.Ica
                or DecodeMethod.Cp
                or DecodeMethod.Tucker
            );

    /// <summary>Each class's value for one of the trials that the decoder has scored.</summary>
    public double[] Decide(int trial) => Classifier.Decide(Features.Scores.Row(trial));
}
