using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The folds within one training set on which ρ-PLS tries its penalties. One pass over the trials gives the covariance
/// tensors of all folds, which stay open on the blocks, and each round takes one more for all its scores.
/// </summary>
internal sealed class InnerFolds
{
    private const long FoldStream = -2;

    /// <summary>A held-out trial's class does not hang on the last digits of a component.</summary>
    private const double Slack = 100;

    private readonly Fold[] folds;
    private readonly TrialTensor trials;
    private readonly DecoderOptions options;

    private InnerFolds(Fold[] folds, TrialTensor trials, DecoderOptions options)
    {
        this.folds = folds;
        this.trials = trials;
        this.options = options;
    }

    public static async Task<InnerFolds> OpenAsync(TrialTensor trials, Training training, DecoderOptions options)
    {
        var held = HeldOut(training, options);
        Training[] kept = [.. held.Select(training.Without)];
        var scalings = await trials.ScalingsAsync(options.Standardize, [.. kept.Select(fold => fold.Trials)]);
        Lesson[] lessons =
        [
            .. kept.Zip(scalings, (fold, scaling) => new Lesson(trials, fold, scaling, options, false)),
        ];
        var covariances = await trials.OpenAsync([.. lessons.SelectMany(lesson => lesson.Covariances())]);
        var folds = covariances
            .Chunk(covariances.Length / held.Length)
            .Select((own, fold) => new Fold(lessons[fold], training.Only(held[fold]), own));
        return new InnerFolds([.. folds], trials, options);
    }

    /// <inheritdoc cref="TuningRound"/>
    public async Task<CandidateResult[]> TryAsync(RhoComponent[][][] earlier, AxisPenalty[][] candidates)
    {
        var contrasts = folds[0].Covariances.Length;
        var solver = options.Solver with { Tolerance = Slack * options.Solver.Tolerance };
        var settings = Array.ConvertAll(candidates, RhoFeatures.Fixed);
        var found = Array.ConvertAll(candidates, _ => Array.ConvertAll(folds, _ => new RhoComponent[contrasts]));
        for (var fold = 0; fold < folds.Length; fold++)
        {
            foreach (var (contrast, covariance) in folds[fold].Covariances.Index())
            {
                RhoComponent[] before = [.. earlier.Select(component => component[fold][contrast])];
                var next = await RhoPca.NextAsync(covariance, before, settings, solver);
                for (var candidate = 0; candidate < next.Length; candidate++)
                {
                    found[candidate][fold][contrast] = next[candidate] with { Objectives = [] };
                }
            }
        }

        var scores = await trials.ScoresAsync([.. folds.Select((_, fold) => BankOf(fold))]);
        return [.. found.Select((components, candidate) => Judge(components, fold => ScoresOf(candidate, fold)))];

        FilterBank BankOf(int fold) =>
            new(
                [.. earlier.Concat(found).SelectMany(component => component[fold]).Select(RhoFeatures.FilterOf)],
                folds[fold].Lesson.Scaling
            );

        double[][] ScoresOf(int candidate, int fold) =>
            [
                .. scores[fold].AsSpan(0, earlier.Length * contrasts),
                .. scores[fold].AsSpan((earlier.Length + candidate) * contrasts, contrasts),
            ];
    }

    /// <summary>Positions among the training trials.</summary>
    private static int[][] HeldOut(Training training, DecoderOptions options)
    {
        var random = new SeededRandom(options.Solver.Seed, FoldStream);
        if (training.Groups is { } groups && groups.Distinct().Count() is > 1 and var distinct)
        {
            return Splits.OfWholeGroups(training.Labels, groups, Math.Min(options.InnerFolds, distinct), random);
        }

        var smallest = training.Labels.CountBy(label => label).Min(pair => pair.Value);
        return Splits.Stratified(training.Labels, Math.Clamp(smallest, 2, options.InnerFolds), random);
    }

    /// <param name="scoresOfFold">[filter][trial].</param>
    private CandidateResult Judge(RhoComponent[][] components, Func<int, double[][]> scoresOfFold)
    {
        var correct = 0;
        List<double> areas = [];
        foreach (var (fold, (lesson, held, _)) in folds.Index())
        {
            var scores = scoresOfFold(fold);
            var values = LinearClassifier.Lda(scores, lesson.Training, options.EqualPriors).Decide(scores, held.Trials);
            for (var place = 0; place < values.Length; place++)
            {
                correct += LinearClassifier.Choose(values[place]) == held.Labels[place] ? 1 : 0;
            }

            if (options.EqualPriors)
            {
                // A fold with one class has no AUC.
                var performance = Performance.Of(held.Labels, values);
                areas.Add(double.IsNaN(performance.Auc) ? performance.Accuracy : performance.Auc);
            }
        }

        return new CandidateResult(correct, components) { Auc = areas.DefaultIfEmpty().Average() };
    }

    /// <param name="Covariances">One for each class against the rest.</param>
    private sealed record Fold(Lesson Lesson, Training Held, Unfolding[] Covariances);
}
