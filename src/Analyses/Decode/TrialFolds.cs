using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Decode;

/// <param name="Test">The trials that it tests.</param>
internal sealed record Split(int Repeat, int Fold, int[] Test)
{
    /// <summary>Trials that share samples with a tested one, and so neither train nor are tested.</summary>
    public int[] Withheld { get; init; } = [];

    /// <param name="groups">For each trial, what inner folds keep together.</param>
    public Training Training(int[] labels, int classes, int[]? groups) =>
        new Training([.. Enumerable.Range(0, labels.Length)], labels, classes) { Groups = groups }.Without([
            .. Test,
            .. Withheld,
        ]);

    /// <summary>The tested trials' values, among those of all that did not train.</summary>
    public double[][] Tested(double[][] untrained) =>
        [
            .. Test.Concat(Withheld)
                .Order()
                .Zip(untrained)
                .IntersectBy(Test, trial => trial.First)
                .Select(trial => trial.Second),
        ];
}

/// <summary>
/// How one subject's trials are held out, and how their labels are shuffled to match. Neither depends on the method, so
/// all methods meet the same splits.
/// </summary>
internal sealed class TrialFolds
{
    private const long SplitStream = -10;
    private const long PermutationStream = -11;

    /// <summary>Stretches of time that inner folds keep together, where neighbouring trials are alike.</summary>
    private const int InnerStretches = 20;

    private readonly long seed;
    private readonly int[][] overlapping;

    public TrialFolds(Subject subject, ValidationSettings settings, long seed)
    {
        this.seed = seed;
        Subject = subject;
        Settings = settings;
        overlapping = subject.Overlapping();
        Overlap = overlapping.Any(others => others.Length > 0);
        Scorer = new Scorer(ScoringOf(subject, settings), subject.People);
        Shuffles = ShufflesOf(subject, settings.Kind());
        if (settings.Kind() == FoldKind.Subjects)
        {
            InnerGroups = subject.People;
        }
        else if (Overlap || settings.Kind() == FoldKind.Blocks)
        {
            InnerGroups = [.. subject.Labels.Select((_, trial) => trial * InnerStretches / subject.Labels.Length)];
        }
    }

    public Subject Subject { get; }

    public ValidationSettings Settings { get; }

    /// <summary>Whether any two trials share samples.</summary>
    public bool Overlap { get; }

    public Scorer Scorer { get; }

    public LabelShuffles Shuffles { get; }

    /// <inheritdoc cref="Training.Groups"/>
    public int[]? InnerGroups { get; }

    /// <summary>Whether shuffled labels are tested on the same splits as the true ones.</summary>
    public bool SplitsIgnoreLabels =>
        Settings.Kind() is FoldKind.Runs or FoldKind.Blocks || Scorer.Scoring == Scoring.WithinPeople;

    public Split[] SplitsOf(int[] labels) =>
        [
            .. from repeat in Enumerable.Range(0, Settings.RepeatCount())
            from fold in Tests(labels, new SeededRandom(seed, SplitStream, repeat)).Index()
            select new Split(repeat, fold.Index, fold.Item)
            {
                Withheld = [.. fold.Item.SelectMany(trial => overlapping[trial]).Except(fold.Item).Order()],
            },
        ];

    public Training TrainingOf(Split split) => split.Training(Subject.Labels, Subject.Classes.Length, InnerGroups);

    public Labelling Permuted(int number)
    {
        var labels = Shuffles.Draw(new SeededRandom(seed, PermutationStream, number));
        return new(labels, SplitsOf(labels));
    }

    private static Scoring ScoringOf(Subject subject, ValidationSettings settings) =>
        settings.Kind() switch
        {
            FoldKind.Blocks => Scoring.Pooled,
            FoldKind.Subjects when LabelShuffles.AreUnmixed(subject.Labels, subject.People) => Scoring.EachPersonOnce,
            FoldKind.Subjects => Scoring.WithinPeople,
            _ => Scoring.BySplit,
        };

    /// <summary>
    /// A label moves with the largest thing that it belongs to: a person, a recording, a block or a trial.
    /// </summary>
    private static LabelShuffles ShufflesOf(Subject subject, FoldKind kind)
    {
        var labels = subject.Labels;
        var everyone = new int[labels.Length];
        var runsAreUnmixed = LabelShuffles.AreUnmixed(labels, subject.Runs);
        return kind switch
        {
            FoldKind.Subjects when LabelShuffles.AreUnmixed(labels, subject.People) => LabelShuffles.OfGroups(
                labels,
                subject.People,
                everyone
            ),
            FoldKind.Subjects when runsAreUnmixed => LabelShuffles.OfGroups(labels, subject.Runs, subject.People),
            FoldKind.Runs or FoldKind.Blocks when runsAreUnmixed => LabelShuffles.OfGroups(
                labels,
                subject.Runs,
                everyone
            ),
            FoldKind.Subjects or FoldKind.Blocks => LabelShuffles.OfStretches(labels, subject.Runs),
            _ => LabelShuffles.OfTrials(labels, subject.Runs),
        };
    }

    private int[][] Tests(int[] labels, SeededRandom random)
    {
        var folds = Settings.FoldNumber();
        return Settings.Kind() switch
        {
            FoldKind.Runs => Splits.ByGroup(Subject.Runs),

            // Shuffled labels keep the true ones' folds. Their own would hold single classes more often, and score
            // lower under drift, which would flatter the true labels.
            FoldKind.Blocks => Splits.Contiguous(Subject.Labels, Subject.Runs, folds),
            FoldKind.Subjects => Splits.OfWholeGroups(
                labels,
                Subject.People,
                Math.Min(folds, Subject.Members.Length),
                random
            ),
            _ when Overlap => Consecutive(labels, random.NextDouble()),
            _ when Settings.Holdout is { } fraction => [Splits.Holdout(labels, fraction, random)],
            _ => Splits.Stratified(labels, folds, random),
        };
    }

    /// <summary>Scattered test trials would overlap most of the others, and leave few to train on.</summary>
    private int[][] Consecutive(int[] labels, double start)
    {
        if (Settings.Holdout is { } fraction)
        {
            return [Splits.Consecutive(labels, start, start + fraction)];
        }

        var folds = Settings.FoldNumber();
        return [.. Enumerable.Range(0, folds).Select(fold => Splits.Consecutive(labels, Edge(fold), Edge(fold + 1)))];

        double Edge(int fold) => start + (double)fold / folds;
    }
}

/// <summary>Labels for a subject's trials, with the splits that go with them.</summary>
internal sealed record Labelling(int[] Labels, Split[] Splits);
