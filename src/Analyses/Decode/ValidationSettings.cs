using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>A number of stratified folds, or none for one fold for each run.</summary>
internal sealed record FoldCount(int? Number) : ISettingValue<FoldCount>
{
    public static string Expected => "a whole number, or \"runs\"";

    public static FoldCount Bind(SettingInput input) =>
        !input.Is<string>(out var word) ? new(input.As<int>())
        : Spelling.Same(word, "runs") || Spelling.Same(word, "run") ? new(Number: null)
        : throw input.Error($"must be {Expected}");

    public object Unbind() => Number ?? (object)"runs";
}

/// <param name="Test">The trials that it tests. All others train.</param>
internal sealed record Split(int Repeat, int Fold, int[] Test);

internal sealed record ValidationSettings
{
    private const int DefaultFolds = 5;
    private const int DefaultHoldouts = 10;
    private const long SplitStream = -10;
    private const long PermutationStream = -11;

    [Setting(
        "Stratified folds, or \"runs\" to test on each of a subject's files in turn. 5 by default.",
        Min = 2,
        Example = "5"
    )]
    public FoldCount? Folds { get; init; }

    [Setting(
        "In place of folds: the fraction of each class that is tested. The paper's is 0.1.",
        Above = 0,
        Max = 0.9,
        Example = "0.1"
    )]
    public double? Holdout { get; init; }

    [Setting(
        "How often the folds or the hold-out are drawn afresh. By default 1 for folds, and 10 for a hold-out.",
        Min = 1,
        Max = 1000,
        Example = "1"
    )]
    public int? Repeats { get; init; }

    [Setting("How often everything is repeated with shuffled labels, for a p-value.", Min = 0, Max = 100_000)]
    public int Permutations { get; init; }

    public bool IsByRun() => Folds is { Number: null };

    public ValidationSettings Resolved() =>
        this with
        {
            Folds = Holdout is null ? Folds ?? new FoldCount(DefaultFolds) : null,
            Repeats = RepeatCount(),
        };

    /// <summary>They depend on the labels and the seed alone, so all methods are tested on the same splits.</summary>
    public Split[] SplitsOf(int[] labels, int[] runs, long seed) =>
        [
            .. Enumerable
                .Range(0, RepeatCount())
                .SelectMany(repeat =>
                {
                    var random = new SeededRandom(seed, SplitStream, repeat);
                    var tests =
                        IsByRun() ? Splits.ByGroup(runs)
                        : Holdout is { } fraction ? [Splits.Holdout(labels, fraction, random)]
                        : Splits.Stratified(labels, Folds?.Number ?? DefaultFolds, random);
                    return tests.Select((test, fold) => new Split(repeat, fold, test));
                }),
        ];

    public int[] Permuted(int[] labels, int[] runs, long seed, int number) =>
        Splits.Permute(
            labels,
            IsByRun() ? runs : new int[labels.Length],
            new SeededRandom(seed, PermutationStream, number)
        );

    /// <summary>Such as "5 stratified folds".</summary>
    public string Describe() =>
        IsByRun() ? "one fold for each run"
        : Holdout is { } fraction
            ? $"{Words.Count(RepeatCount(), "hold-out")} of {Words.Percent(fraction)} of the trials"
        : Words.Count(Folds?.Number ?? DefaultFolds, "stratified fold")
            + (RepeatCount() > 1 ? $", drawn {Words.Count(RepeatCount(), "time")}" : "");

    /// <summary>Refuses what cannot be validated, and returns the fewest trials that any split trains on.</summary>
    public int Check(Subject subject, long seed)
    {
        if (Folds is not null && Holdout is not null)
        {
            throw new InputException(
                "validation.holdout and validation.folds are two ways to hold trials out. Remove one."
            );
        }

        if (IsByRun() && Repeats > 1)
        {
            throw new InputException(
                "validation.repeats does not apply to folds = \"runs\", which are always the same. Remove it."
            );
        }

        var counts = subject.Counts();
        var found = subject.DescribeClasses();
        if (counts.Count(count => count > 0) < 2)
        {
            throw new InputException(
                $"{subject.Name} has trials of one class only: {found}. Decoding needs at least two; "
                    + "check epochs.classes, epochs.events or input.labels."
            );
        }

        if (IsByRun() && subject.Runs.Distinct().Count() < 2)
        {
            throw new InputException(
                $"validation.folds = \"runs\" needs trials from two or more files for each subject, and {subject.Name} has 1. "
                    + "Give its files one name through {subject} in input.files, or use a number of folds."
            );
        }

        var folds = Folds?.Number ?? DefaultFolds;
        var smallest = Array.IndexOf(counts, counts.Min());
        if (!IsByRun() && Holdout is null && counts[smallest] < folds)
        {
            throw new InputException(
                $"validation.folds = {Words.Number(folds)} needs at least that many trials of each class, "
                    + $"but class \"{subject.Classes[smallest]}\" of "
                    + $"{subject.Name} has {Words.Count(counts[smallest], "trial")} (found: {found}). Use fewer folds, or leave that class out."
            );
        }

        var splits = SplitsOf(subject.Labels, subject.Runs, seed);
        foreach (var (target, count) in counts.Index())
        {
            if (
                splits.Min(split => count - split.Test.Count(trial => subject.Labels[trial] == target))
                is < 2
                    and var left
            )
            {
                throw new InputException(
                    $"validation.{(Holdout is null ? "folds" : "holdout")} leaves {Words.Count(left, "trial")} of "
                        + $"class \"{subject.Classes[target]}\" of "
                        + $"{subject.Name} to train on, and at least 2 are needed (found: {found}). Hold out fewer trials at a time, "
                        + "or leave that class out."
                );
            }
        }

        return subject.Labels.Length - splits.Max(split => split.Test.Length);
    }

    private int RepeatCount() => Repeats ?? (Holdout is null ? 1 : DefaultHoldouts);
}
