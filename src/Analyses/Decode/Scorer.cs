using MathNet.Numerics.Statistics;
using Polyad.Numerics.Decoding;

namespace Polyad.Analyses.Decode;

internal enum Scoring
{
    /// <summary>Each split by itself, then the mean.</summary>
    BySplit,

    /// <summary>All tested trials together, since a split may hold a single class.</summary>
    Pooled,

    /// <summary>Likewise, but the test looks at how each person's own trials are ranked.</summary>
    WithinPeople,

    /// <summary>The label is the person's, who is scored by the mean values of their trials.</summary>
    EachPersonOnce,
}

/// <summary>A tested trial, with the classifier's value of each class.</summary>
internal sealed record TestedTrial(int Trial, int Label, double[] Values);

/// <param name="Statistic">The AUC that the finding rests on.</param>
internal sealed record HeldOutScores(Performance Performance, double Statistic);

/// <summary>Turns the held-out values of all splits into scores, alike for true and shuffled labels.</summary>
/// <param name="People">For each trial; empty for one person.</param>
internal sealed record Scorer(Scoring Scoring, int[] People)
{
    public static Performance PerformanceOf(IReadOnlyList<TestedTrial> tests) =>
        Performance.Of([.. tests.Select(test => test.Label)], [.. tests.Select(test => test.Values)]);

    /// <param name="splits">For each split, its tests.</param>
    public HeldOutScores Score(TestedTrial[][] splits)
    {
        var cases = Cases(splits);
        var performance = PerformanceOf(cases);
        if (Scoring == Scoring.BySplit)
        {
            var each = Array.ConvertAll(splits, PerformanceOf);
            performance = new(
                each.Average(split => split.Accuracy),
                each.Average(split => split.BalancedAccuracy),
                MeanAuc(each, performance.Auc)
            );
        }

        var statistic =
            Scoring == Scoring.WithinPeople
                ? MeanAuc(
                    cases.GroupBy(test => People[test.Trial]).Select(person => PerformanceOf([.. person])),
                    performance.Auc
                )
                : performance.Auc;
        return new(performance, statistic);
    }

    /// <summary>What is counted: every test of a trial, or each person under their first trial.</summary>
    public TestedTrial[] Cases(TestedTrial[][] splits)
    {
        var tests = splits.SelectMany(split => split);
        return Scoring == Scoring.EachPersonOnce
            ? [.. tests.GroupBy(test => People[test.Trial]).Select(Mean)]
            : [.. tests];

        static TestedTrial Mean(IEnumerable<TestedTrial> own) =>
            own.First() with
            {
                Values = [.. own.First().Values.Select((_, target) => own.Average(test => test.Values[target]))],
            };
    }

    private static double MeanAuc(IEnumerable<Performance> parts, double otherwise) =>
        parts.Select(part => part.Auc).Where(double.IsFinite).DefaultIfEmpty(otherwise).Mean();
}
