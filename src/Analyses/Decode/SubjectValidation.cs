using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Decoding;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>How well one subject's held-out trials were decoded.</summary>
/// <param name="Shuffled">The mean accuracy for each permutation of the labels.</param>
internal sealed record SubjectValidation(
    Subject Subject,
    DecoderOptions Options,
    Split[] Splits,
    SplitResult[] Results,
    double[] Shuffled
)
{
    /// <summary>Below this, a whole nested search is over before its parts could be handed out.</summary>
    private const long BytesWorthSpreading = 32 << 20;

    /// <summary>Enough candidates to keep a product from waiting on memory.</summary>
    private const int CandidatesInTask = 16;

    public Performance[] Performances { get; } =
    [
        .. Splits.Zip(Results, (split, result) =>
            Performance.Of([.. split.Test.Select(trial => Subject.Labels[trial])], result.Values)
        ),
    ];

    public double Accuracy => Performances.Average(split => split.Accuracy);

    public double AccuracySd => Performances.Select(split => split.Accuracy).StandardDeviation();

    public double BalancedAccuracy => Performances.Average(split => split.BalancedAccuracy);

    public double Auc => Performances.Select(split => split.Auc).Where(double.IsFinite).Mean();

    /// <summary>The accuracy of always answering the largest class.</summary>
    public double Chance => (double)Subject.Counts().Max() / Subject.Labels.Length;

    public double PValue => Shuffled.Length == 0 ? double.NaN : Performance.PValue(Accuracy, Shuffled);

    /// <summary>Every test of a trial.</summary>
    public IEnumerable<(Split Split, int Trial, double[] Values)> Tests =>
        Splits
            .Zip(Results)
            .SelectMany(pair =>
                pair.First.Test.Zip(pair.Second.Values, (trial, values) => (pair.First, trial, values))
            );

    public static async Task<SubjectValidation> RunAsync(
        Job job,
        Subject subject,
        ValidationSettings validation,
        DecoderOptions options
    )
    {
        var seed = options.Solver.Seed;
        var classes = subject.Classes.Length;
        var splits = validation.SplitsOf(subject.Labels, subject.Runs, seed);
        var results = await Task.WhenAll(
            splits.Select(async split =>
            {
                var training = Training.Except(split.Test, subject.Labels, classes);
                return await job.RunAsync(
                    new TestSplit(subject.Blocks, training, options, await TuneAsync(job, subject, training, options))
                );
            })
        );
        var shuffled = await job.RunAllAsync(
            Enumerable
                .Range(0, validation.Permutations)
                .Select(number => validation.Permuted(subject.Labels, subject.Runs, seed, number))
                .Select(labels => new TestShuffled(
                    subject.Blocks,
                    labels,
                    classes,
                    validation.SplitsOf(labels, subject.Runs, seed),
                    options
                ))
        );
        return new SubjectValidation(subject, options, splits, results, shuffled);
    }

    public bool CouldBeGuessing()
    {
        // Two standard errors of guessing: a rough guard against reading meaning into noise, not a test.
        var guessing = Chance + 2 * Math.Sqrt(Chance * (1 - Chance) / Subject.Labels.Length);

        // With fewer than 19 permutations p exceeds 0.05 however good the accuracy, so it speaks only if one of them
        // did as well.
        return PValue > Math.Max(0.05, 1.0 / (1 + Shuffled.Length)) || Accuracy < guessing;
    }

    /// <summary>The decoder that is shown and saved, tuned and fitted on every trial.</summary>
    public async Task<(Stored<Decoder> Decoder, Stored<ComponentView[]> Views)> FitAllAsync(Job job)
    {
        var training = Training.Except([], Subject.Labels, Subject.Classes.Length);
        var decoder = await job.RunAsync(
            new FitAllTrials(Subject.Blocks, training, Options, await TuneAsync(job, Subject, training, Options))
        );
        return (decoder, await job.RunAsync(new ViewComponents(Subject.Blocks, training, Options, decoder)));
    }

    /// <summary>Counts of tested trials: a row for each true class, and a column for each predicted one.</summary>
    public Matrix Confusion()
    {
        var counts = new Matrix(Subject.Classes.Length, Subject.Classes.Length);
        foreach (var (_, trial, values) in Tests)
        {
            counts[Subject.Labels[trial], LinearClassifier.Choose(values)]++;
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

    private static async Task<AxisPenalty[][]?> TuneAsync(
        Job job,
        Subject subject,
        Training training,
        DecoderOptions options
    ) =>
        !options.IsTunedByFolds() || subject.Blocks.Sum(block => block.Bytes()) < BytesWorthSpreading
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
