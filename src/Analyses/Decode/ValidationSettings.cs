using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>What a fold holds out.</summary>
internal enum FoldKind
{
    Trials,
    Runs,
    Blocks,
    Subjects,
}

/// <summary>A number of stratified folds, or a word for what is held out whole.</summary>
internal sealed record FoldCount(int? Number, FoldKind Kind = FoldKind.Trials) : ISettingValue<FoldCount>
{
    public static string Expected => "a whole number, \"runs\", \"blocks\" or \"subjects\"";

    public static FoldCount Bind(SettingInput input)
    {
        if (!input.Is<string>(out var word))
        {
            return new(input.As<int>());
        }

        var kind = new[] { FoldKind.Runs, FoldKind.Blocks, FoldKind.Subjects }.FirstOrDefault(one =>
            Spelling.Same(word, SettingType.Word(one)) || Spelling.Same(word + "s", SettingType.Word(one))
        );
        return kind == FoldKind.Trials ? throw input.Error($"must be {Expected}") : new(null, kind);
    }

    public object Unbind() => Number ?? (object)SettingType.Word(Kind);
}

internal sealed record ValidationSettings
{
    private const int DefaultFolds = 5;
    private const int DefaultHoldouts = 10;
    private const int DefaultPermutations = 99;

    [Setting(
        "Stratified folds, 5 by default; \"runs\" to test on each of a subject's files in turn; \"blocks\" for "
            + "contiguous stretches of time; or \"subjects\" for one model, tested on people held out whole.",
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

    [Setting(
        "How often everything is repeated with shuffled labels, for a p-value. By default 0, "
            + "and 99 with folds = \"blocks\" or \"subjects\", which have no other test.",
        Min = 0,
        Max = 100_000,
        Example = "99"
    )]
    public int? Permutations { get; init; }

    public FoldKind Kind() => Folds?.Kind ?? FoldKind.Trials;

    /// <summary>Of stratified folds, of blocks, or of groups of people.</summary>
    public int FoldNumber() => Folds?.Number ?? DefaultFolds;

    public int RepeatCount() => Repeats ?? (Holdout is null ? 1 : DefaultHoldouts);

    public int PermutationCount() =>
        Permutations ?? (Kind() is FoldKind.Blocks or FoldKind.Subjects ? DefaultPermutations : 0);

    public ValidationSettings Resolved() =>
        this with
        {
            Folds = Holdout is null ? Folds ?? new FoldCount(DefaultFolds) : null,
            Repeats = RepeatCount(),
            Permutations = PermutationCount(),
        };

    /// <summary>Such as "5 stratified folds".</summary>
    public string Describe()
    {
        if (Holdout is { } fraction)
        {
            return $"{Words.Count(RepeatCount(), "hold-out")} of {Words.Percent(fraction)} of the trials";
        }

        var folds = Kind() switch
        {
            FoldKind.Runs => "one fold for each run",
            FoldKind.Blocks => $"{Words.Count(FoldNumber(), "fold")} of contiguous time",
            FoldKind.Subjects => $"up to {Words.Count(FoldNumber(), "fold")} of whole people",
            _ => Words.Count(FoldNumber(), "stratified fold"),
        };
        return RepeatCount() > 1 ? $"{folds}, drawn {Words.Count(RepeatCount(), "time")}" : folds;
    }
}
