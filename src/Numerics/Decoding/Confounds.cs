using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Whether the classes go with the run or with time more than shuffled labels would. A decoder can then succeed by
/// drift alone. These tests read only the labels, so they cost the later test none of its validity.
/// </summary>
internal static class Confounds
{
    /// <summary>How often each check objects to classes that came in random order.</summary>
    private const double Level = 0.005;

    private const int Draws = 999;

    /// <summary>Once this many shuffles have gone as far as the true labels, p is above the level for good.</summary>
    private const int Enough = (int)(Level * (Draws + 1));

    private const long Stream = -12;

    /// <summary>By Pearson's χ² of classes against runs.</summary>
    public static bool WithRun(int[] labels, int[] runs)
    {
        var members = Splits.ByGroup(runs);
        var totals = labels.CountBy(label => label).ToDictionary();
        var shuffles = LabelShuffles.OfTrials(labels, new int[labels.Length]);
        return members.Length > 1
            && (LabelShuffles.AreUnmixed(labels, runs) || IsExtreme(labels, shuffles, Association));

        double Association(int[] drawn) =>
            members.Sum(run =>
                run.CountBy(trial => drawn[trial])
                    .Sum(cell => (double)cell.Value * cell.Value / run.Length / totals[cell.Key])
            );
    }

    /// <summary>By how often a trial has the class of the one before it: Wald and Wolfowitz's test of runs.</summary>
    public static bool ComeInBlocks(int[] labels, int[] runs)
    {
        // A handful of trials cannot reach the level, even sorted by class.
        var stretches = LabelShuffles.Stretches(labels, runs);
        var areSorted = stretches.Length == runs.Zip(labels).Distinct().Count() && stretches.Min(one => one.Length) > 2;
        return (areSorted && !LabelShuffles.AreUnmixed(labels, runs))
            || IsExtreme(labels, LabelShuffles.OfTrials(labels, runs), Repeats);

        double Repeats(int[] drawn) =>
            Enumerable
                .Range(1, drawn.Length - 1)
                .Count(trial => runs[trial] == runs[trial - 1] && drawn[trial] == drawn[trial - 1]);
    }

    /// <summary>By how far from the middle of its run each class lies on average.</summary>
    public static bool DriftWithTime(int[] labels, int[] runs, LabelShuffles shuffles)
    {
        var members = Splits.ByGroup(runs);
        var classes = labels.Max() + 1;
        return IsExtreme(labels, shuffles, drawn => members.Sum(run => Trend(drawn, run)));

        double Trend(int[] drawn, int[] run)
        {
            var sums = new double[classes];
            for (var place = 0; place < run.Length; place++)
            {
                sums[drawn[run[place]]] += (place + 0.5) / run.Length - 0.5;
            }

            return sums.Sum(sum => sum * sum) / run.Length;
        }
    }

    private static bool IsExtreme(int[] labels, LabelShuffles shuffles, Func<int[], double> statistic)
    {
        const double Rounding = 1e-9;
        var random = new SeededRandom(0, Stream);
        var observed = statistic(labels);
        var matches = Enumerable.Range(0, Draws).Where(_ => statistic(shuffles.Draw(random)) >= observed - Rounding);
        return matches.Take(Enough).Count() < Enough;
    }
}
