namespace Polyad.Numerics.Decoding;

/// <summary>
/// A test that needs no further fit. A decoder has not seen the labels of the trials that it is tested on, so where
/// there is nothing to decode, those labels can be shuffled within each run while its values stay as they are.
/// </summary>
internal static class HeldOutRanks
{
    /// <summary>
    /// The sum of each trial's rank by its own class's odds, less its mean and over its standard deviation under those
    /// shuffles (Hoeffding 1951). For two classes and one run this is the z of Mann and Whitney. Null where no run has
    /// two classes.
    /// </summary>
    /// <param name="values">For each tested trial, the classifier's value of each class.</param>
    public static double? Score(int[] labels, int[] runs, double[][] values)
    {
        if (LabelShuffles.AreUnmixed(labels, runs))
        {
            return null;
        }

        var excess = 0.0;
        var variance = 0.0;
        foreach (var run in Splits.ByGroup(runs).Where(run => run.Length > 1))
        {
            double[][] own = [.. run.Select(trial => values[trial])];
            var counts = run.CountBy(trial => labels[trial]).ToDictionary();
            var ranks = counts.Keys.ToDictionary(target => target, target => Performance.Ranks(own, target));
            for (var place = 0; place < run.Length; place++)
            {
                var expected = counts.Sum(count => count.Value * ranks[count.Key][place]) / run.Length;
                var spread = counts.Sum(count => count.Value * Math.Pow(ranks[count.Key][place] - expected, 2));
                excess += ranks[labels[run[place]]][place] - expected;
                variance += spread / (run.Length - 1);
            }
        }

        return variance > 0 ? excess / Math.Sqrt(variance) : 0;
    }
}
