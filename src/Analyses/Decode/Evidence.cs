using Polyad.Analyses.Results;
using Polyad.Numerics.Decoding;

namespace Polyad.Analyses.Decode;

/// <summary>Why decoding was not tested.</summary>
internal enum Obstacle
{
    ConfoundedWithFile,
    ConfoundedWithTime,

    /// <summary>The labels have too few arrangements for any p to reach the level.</summary>
    TooFewPeople,

    /// <summary>Only permutations can test this design, and too few were asked for.</summary>
    TooFewPermutations,
}

/// <summary>The outcome of a test, or why there was none.</summary>
/// <param name="PValue">Corrected for the study's other tests.</param>
internal sealed record Verdict(double? PValue, Obstacle? Obstacle = null)
{
    public bool? Supported =>
        Obstacle switch
        {
            null => PValue <= Finding.Level,
            Decode.Obstacle.ConfoundedWithFile or Decode.Obstacle.ConfoundedWithTime => false,
            _ => null,
        };
}

/// <summary>Whether the held-out AUC is above chance, for a study and for each of its decoders.</summary>
/// <param name="Together">Of all that could be tested.</param>
/// <param name="ByPermutations">If not, it rests on <see cref="HeldOutRanks"/>.</param>
internal sealed record Evidence(Verdict Together, Verdict[] Each, bool ByPermutations)
{
    /// <summary>The fewest with which p can reach the level.</summary>
    public const int LeastPermutations = 19;

    public static Evidence Of(SubjectValidation[] validations)
    {
        var byPermutations = validations[0].Shuffled.Length >= LeastPermutations;
        Verdict[] each = [.. validations.Select(one => new Verdict(null, ObstacleOf(one.Folds)))];
        int[] tested = [.. Enumerable.Range(0, each.Length).Where(index => each[index].Obstacle is null)];
        if (tested.Length == 0)
        {
            return new Evidence(each.MinBy(verdict => verdict.Obstacle)!, each, byPermutations);
        }

        var test = byPermutations
            ? FamilyTest.OfPermutations([.. tested.Select(index => Statistics(validations[index]))])
            : FamilyTest.OfScores([.. tested.Select(index => RankScore(validations[index]))]);
        foreach (var (index, pValue) in tested.Zip(test.Each))
        {
            each[index] = new Verdict(pValue);
        }

        return new Evidence(new Verdict(test.Together), each, byPermutations);
    }

    /// <summary>It follows from the labels and the settings, and so is known before anything is fitted.</summary>
    public static Obstacle? ObstacleOf(TrialFolds folds)
    {
        var labels = folds.Subject.Labels;
        var runs = folds.Subject.Runs;
        var kind = folds.Settings.Kind();
        var runsAreUnmixed = LabelShuffles.AreUnmixed(labels, runs);
        var movesWholes = kind is FoldKind.Blocks or FoldKind.Subjects || runsAreUnmixed;
        var hasFewArrangements = movesWholes && folds.Shuffles.LeastPValue() >= Finding.Level;
        if (kind == FoldKind.Subjects)
        {
            return hasFewArrangements ? Obstacle.TooFewPeople : UnlessPermuted();
        }

        if ((kind == FoldKind.Trials && Confounds.WithRun(labels, runs)) || (runsAreUnmixed && hasFewArrangements))
        {
            return Obstacle.ConfoundedWithFile;
        }

        var blocksAreIgnored = !movesWholes && Confounds.ComeInBlocks(labels, runs);
        if (hasFewArrangements || blocksAreIgnored || Confounds.DriftWithTime(labels, runs, folds.Shuffles))
        {
            return Obstacle.ConfoundedWithTime;
        }

        return movesWholes ? UnlessPermuted() : null;

        Obstacle? UnlessPermuted() =>
            folds.Settings.PermutationCount() < LeastPermutations ? Obstacle.TooFewPermutations : null;
    }

    private static double[] Statistics(SubjectValidation validation) =>
        [validation.Scores.Statistic, .. validation.NullStatistics()];

    /// <summary>
    /// Splits train on each other's tests, so their scores do not add up like independent ones. Their mean has a
    /// variance of at most 1 however they depend on each other.
    /// </summary>
    private static double RankScore(SubjectValidation validation) =>
        validation.Tests.Average(split =>
            HeldOutRanks.Score(
                [.. split.Select(test => test.Label)],
                [.. split.Select(test => validation.Subject.Runs[test.Trial])],
                [.. split.Select(test => test.Values)]
            )
        ) ?? 0;
}
