using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>Some candidates for the next component, to be tried on every inner fold of one training set.</summary>
/// <param name="Earlier">[component][fold][class]: what each fold found under the penalties chosen so far.</param>
/// <param name="Candidates">Each is a penalty for the electrode, frequency and time axes.</param>
internal sealed record TuningRound(
    Training Training,
    DecoderOptions Options,
    RhoComponent[][][] Earlier,
    AxisPenalty[][] Candidates
);

/// <param name="Correct">
/// The trials classified rightly while they were held out, by this component and the earlier ones.
/// </param>
/// <param name="Components">[fold][class].</param>
internal sealed record CandidateResult(int Correct, RhoComponent[][] Components)
{
    /// <summary>
    /// With equal priors, the mean AUC of the inner folds. It decides then, as a count favours the common class.
    /// </summary>
    public double Auc { get; init; }
}

/// <summary>
/// Geyer et al. 2020, Algorithm 4: each component's penalties, by cross-validation within the training trials.
/// </summary>
internal static class RhoPlsTuning
{
    /// <summary>[component][axis]. Ties go to the weaker penalty.</summary>
    /// <param name="tryAsync">
    /// Has a round tried, whole or in parts: a candidate's result does not depend on the others.
    /// </param>
    public static async Task<AxisPenalty[][]> ChooseAsync(
        Training training,
        DecoderOptions options,
        Func<TuningRound, Task<CandidateResult[]>> tryAsync
    )
    {
        var round = new TuningRound(training, options, [], options.Grid.Combinations());
        var chosen = Enumerable.Repeat(round.Candidates[0], options.Rank).ToArray();
        for (var number = 0; number < options.Rank && round.Candidates.Length > 1; number++)
        {
            var (index, best) = (await tryAsync(round))
                .Index()
                .MaxBy(result => options.EqualPriors ? result.Item.Auc : result.Item.Correct);
            chosen[number] = round.Candidates[index];
            round = round with { Earlier = [.. round.Earlier, best.Components] };
        }

        return chosen;
    }

    /// <summary>The whole search at once, whose rounds share their covariance tensors.</summary>
    public static Task<AxisPenalty[][]> ChooseAsync(Lesson lesson)
    {
        InnerFolds? folds = null;
        return ChooseAsync(lesson.Training, lesson.Options, async round =>
        {
            folds ??= await InnerFolds.OpenAsync(lesson.Trials, lesson.Training, lesson.Options);
            return await folds.TryAsync(round.Earlier, round.Candidates);
        });
    }

    public static async Task<CandidateResult[]> TryAsync(TrialTensor trials, TuningRound round)
    {
        var folds = await InnerFolds.OpenAsync(trials, round.Training, round.Options);
        return await folds.TryAsync(round.Earlier, round.Candidates);
    }
}
