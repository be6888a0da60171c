using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;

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
internal sealed record CandidateResult(int Correct, RhoComponent[][] Components);

/// <summary>
/// Geyer et al. 2020, Algorithm 4: each component's penalties, by cross-validation within the training trials.
/// </summary>
internal static class RhoPlsTuning
{
    private const long FoldStream = -2;

    /// <summary>A held-out trial's class does not hang on the last digits of a component.</summary>
    private const double Slack = 100;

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
            var (index, best) = (await tryAsync(round)).Index().MaxBy(result => result.Item.Correct);
            chosen[number] = round.Candidates[index];
            round = round with { Earlier = [.. round.Earlier, best.Components] };
        }

        return chosen;
    }

    /// <summary>
    /// Two passes over the trials: one for the covariance tensors of all folds, and one for all their scores.
    /// </summary>
    public static async Task<CandidateResult[]> TryAsync(TrialTensor trials, TuningRound round)
    {
        var (training, options, earlier, candidates) = round;
        var count = Math.Min(options.InnerFolds, training.Labels.CountBy(label => label).Min(pair => pair.Value));
        var held = Splits.Stratified(training.Labels, count, new SeededRandom(options.Solver.Seed, FoldStream));
        Training[] folds = [.. held.Select(training.Without)];
        var scalings = await trials.ScalingsAsync(options.Standardize, [.. folds.Select(fold => fold.Trials)]);
        var covariances = await trials.OpenAsync([
            .. folds
                .Zip(scalings)
                .SelectMany(fold => new Lesson(trials, fold.First, fold.Second, options, false).Covariances()),
        ]);

        var contrasts = covariances.Length / count;
        var solver = options.Solver with { Tolerance = Slack * options.Solver.Tolerance };
        RhoComponent[][][] found =
        [
            .. candidates.Select(_ => folds.Select(_ => new RhoComponent[contrasts]).ToArray()),
        ];
        for (var index = 0; index < covariances.Length; index++)
        {
            var (fold, contrast) = Math.DivRem(index, contrasts);
            var next = await RhoPca.NextAsync(
                covariances[index],
                [.. earlier.Select(component => component[fold][contrast])],
                candidates.Select(RhoFeatures.Fixed),
                solver
            );
            for (var candidate = 0; candidate < next.Length; candidate++)
            {
                found[candidate][fold][contrast] = next[candidate] with { Objectives = [] };
            }
        }

        var scores = await trials.ProjectAsync([
            .. scalings.Select(
                (scaling, fold) =>
                    new FilterBank(
                        [
                            .. earlier
                                .Concat(found)
                                .SelectMany(component => component[fold])
                                .Select(RhoFeatures.FilterOf),
                        ],
                        scaling
                    )
            ),
        ]);
        return
        [
            .. found.Select(
                (components, candidate) =>
                    new CandidateResult(Enumerable.Range(0, count).Sum(fold => Correct(fold, candidate)), components)
            ),
        ];

        int Correct(int fold, int candidate)
        {
            var used = scores[fold]
                .SelectColumns([
                    .. Enumerable.Range(0, earlier.Length * contrasts),
                    .. Enumerable.Range((earlier.Length + candidate) * contrasts, contrasts),
                ]);
            var classifier = LinearClassifier.Lda(used, folds[fold]);
            return held[fold]
                .Count(position =>
                    LinearClassifier.Choose(classifier.Decide(used.Row(training.Trials[position])))
                    == training.Labels[position]
                );
        }
    }
}
