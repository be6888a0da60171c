using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Decoding;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>How well one subject's held-out trials were decoded, or those of a pooled group.</summary>
/// <param name="Shuffled">The scores for each permutation of the labels.</param>
internal sealed record SubjectValidation(
    TrialFolds Folds,
    DecoderOptions Options,
    Split[] Splits,
    SplitResult[] Results,
    HeldOutScores[] Shuffled
)
{
    /// <summary>Below this, a whole nested search is over before its parts could be handed out.</summary>
    private const long BytesWorthSpreading = 32 << 20;

    /// <summary>Enough candidates to keep a product from waiting on memory.</summary>
    private const int CandidatesInTask = 16;

    /// <summary>Where permutations share their passes over the trials.</summary>
    private const int PermutationsSharingPasses = 10;

    /// <summary>Where one would be over so soon that starting its task would be much of the work.</summary>
    private const int SmallPermutationsInTask = 3;

    public Subject Subject => Folds.Subject;

    /// <summary>For each split.</summary>
    public TestedTrial[][] Tests =>
        field ??= [
            .. Splits.Zip(Results, (split, result) =>
                split
                    .Test.Zip(split.Tested(result.Values), (trial, values) =>
                        new TestedTrial(trial, Subject.Labels[trial], values)
                    )
                    .ToArray()
            ),
        ];

    /// <summary>For each split.</summary>
    public Performance[] Performances =>
        field ??= [.. Tests.Select(split => Scorer.PerformanceOf(Folds.Scorer.Cases([split])))];

    public HeldOutScores Scores => field ??= Folds.Scorer.Score(Tests);

    public double Accuracy => Scores.Performance.Accuracy;

    public double AccuracySd => Performances.Select(split => split.Accuracy).StandardDeviation();

    /// <summary>The accuracy of always answering the largest class.</summary>
    public double Chance
    {
        get
        {
            var labels =
                Folds.Scorer.Scoring == Scoring.EachPersonOnce
                    ? [.. Subject.Members.Select(member => member.Labels[0])]
                    : Subject.Labels;
            return (double)labels.CountBy(label => label).Max(count => count.Value) / labels.Length;
        }
    }

    /// <summary>Of the accuracy.</summary>
    public double PValue =>
        Shuffled.Length == 0
            ? double.NaN
            : Performance.PValue(Accuracy, [.. Shuffled.Select(one => one.Performance.Accuracy)]);

    /// <summary>
    /// What the true labels' statistic must beat. Drift pushes shuffled blocks below chance, and further than the
    /// evenly spread blocks of a real design. So that this flatters nobody, they are raised to a mean of chance.
    /// </summary>
    public double[] NullStatistics()
    {
        double[] statistics = [.. Shuffled.Select(scores => scores.Statistic)];
        var bias =
            Folds.Settings.Kind() == FoldKind.Blocks ? Math.Min(0, statistics.Mean() - Performance.GuessingAuc) : 0;
        return [.. statistics.Select(statistic => statistic - bias)];
    }

    public static async Task<SubjectValidation> RunAsync(Job job, TrialFolds folds, DecoderOptions options)
    {
        var subject = folds.Subject;
        var splits = folds.SplitsOf(subject.Labels);
        var results = await Task.WhenAll(
            splits
                .Select(folds.TrainingOf)
                .Select(async training =>
                    await job.RunAsync(
                        new TestSplit(
                            subject.Blocks,
                            training,
                            options,
                            await TuneAsync(job, subject, training, options)
                        )
                    )
                )
        );
        var shuffled = await job.RunAllAsync(
            Enumerable
                .Range(0, folds.Settings.PermutationCount())
                .Select(folds.Permuted)
                .Chunk(PermutationsInTask(folds, options.Method))
                .Select(labellings => new TestPermutations(subject.Blocks, labellings, subject.Classes.Length, options)
                {
                    Scorer = folds.Scorer,
                    InnerGroups = folds.InnerGroups,
                })
        );
        return new SubjectValidation(folds, options, splits, results, [.. shuffled.SelectMany(scores => scores)]);
    }

    /// <summary>The decoder that is shown and saved, tuned and fitted on every trial.</summary>
    public async Task<(Stored<Decoder> Decoder, Stored<ComponentView[]> Views)> FitAllAsync(Job job)
    {
        var training = Folds.TrainingOf(new Split(0, 0, Test: []));
        var decoder = await job.RunAsync(
            new FitAllTrials(Subject.Blocks, training, Options, await TuneAsync(job, Subject, training, Options))
        );
        return (decoder, await job.RunAsync(new ViewComponents(Subject.Blocks, training, Options, decoder)));
    }

    /// <summary>
    /// Counts of tested trials or people: a row for each true class, and a column for each predicted one.
    /// </summary>
    public Matrix Confusion() => Confusion(Folds.Scorer.Cases(Tests));

    public Matrix Confusion(IEnumerable<TestedTrial> tests)
    {
        var counts = new Matrix(Subject.Classes.Length, Subject.Classes.Length);
        foreach (var test in tests)
        {
            counts[test.Label, LinearClassifier.Choose(test.Values)]++;
        }

        return counts;
    }

    /// <summary>
    /// For each electrode, the fraction of the splits in which one of the first few components used it.
    /// </summary>
    public double[] Selection(int components) =>
        [
            .. Subject.Channels.Select(
                (_, electrode) =>
                    Results.Average(result =>
                        result.Components.Take(components).Any(component => component.Electrodes[electrode] != 0)
                            ? 1.0
                            : 0
                    )
            ),
        ];

    private static bool IsSmall(Subject subject) => subject.Blocks.Sum(block => block.Bytes()) < BytesWorthSpreading;

    private static int PermutationsInTask(TrialFolds folds, DecodeMethod method)
    {
        if (Decoder.IsFlat(method) || (!Decoder.IsSupervised(method) && folds.SplitsIgnoreLabels))
        {
            return PermutationsSharingPasses;
        }

        return IsSmall(folds.Subject) ? SmallPermutationsInTask : 1;
    }

    private static async Task<AxisPenalty[][]?> TuneAsync(
        Job job,
        Subject subject,
        Training training,
        DecoderOptions options
    ) =>
        !options.IsTunedByFolds() || IsSmall(subject)
            ? null
            : await RhoPlsTuning.ChooseAsync(training, options, async round =>
            {
                var tasks = (round.Candidates.Length + CandidatesInTask - 1) / CandidatesInTask;
                var groups = round.Candidates.Chunk((round.Candidates.Length + tasks - 1) / tasks);
                var results = await job.RunAllAsync(
                    groups.Select(group => new TryCandidates(subject.Blocks, round with { Candidates = group }))
                );
                return [.. results.SelectMany(group => group)];
            });
}
