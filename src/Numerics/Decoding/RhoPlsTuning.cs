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
            var (index, best) = (await tryAsync(round))
                .Index()
                .MaxBy(result => options.EqualPriors ? result.Item.Auc : result.Item.Correct);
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
        var held = InnerFolds(training, options);
        var count = held.Length;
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
        return [.. found.Select((_, candidate) => Judge(candidate))];

        CandidateResult Judge(int candidate)
        {
            int[] columns =
            [
                .. Enumerable.Range(0, earlier.Length * contrasts),
                .. Enumerable.Range((earlier.Length + candidate) * contrasts, contrasts),
            ];
            var correct = 0;
            List<double> areas = [];
            for (var fold = 0; fold < count; fold++)
            {
                var used = scores[fold].SelectColumns(columns);
                var classifier = LinearClassifier.Lda(used, folds[fold], options.EqualPriors);
                int[] labels = [.. held[fold].Select(position => training.Labels[position])];
                double[][] values =
                [
                    .. held[fold].Select(position => classifier.Decide(used.Row(training.Trials[position]))),
                ];
                correct += labels.Zip(values).Count(trial => LinearClassifier.Choose(trial.Second) == trial.First);
                if (options.EqualPriors)
                {
                    // A fold with one class has no AUC.
                    var performance = Performance.Of(labels, values);
                    areas.Add(double.IsNaN(performance.Auc) ? performance.Accuracy : performance.Auc);
                }
            }

            return new CandidateResult(correct, found[candidate]) { Auc = areas.DefaultIfEmpty().Average() };
        }
    }

    /// <summary>Positions among the training trials.</summary>
    private static int[][] InnerFolds(Training training, DecoderOptions options)
    {
        var random = new SeededRandom(options.Solver.Seed, FoldStream);
        if (training.Groups is { } groups && groups.Distinct().Count() is > 1 and var distinct)
        {
            return Splits.OfWholeGroups(training.Labels, groups, Math.Min(options.InnerFolds, distinct), random);
        }

        var smallest = training.Labels.CountBy(label => label).Min(pair => pair.Value);
        return Splits.Stratified(training.Labels, Math.Clamp(smallest, 2, options.InnerFolds), random);
    }
}
