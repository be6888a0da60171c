using Polyad.Numerics.Inference;

namespace Polyad.Numerics.Decoding;

/// <summary>How well some held-out trials were classified.</summary>
/// <param name="BalancedAccuracy">The mean recall of the classes that occur.</param>
/// <param name="Auc">
/// The area under the ROC curve, averaged over each class against the rest; NaN if only one class occurs.
/// </param>
internal sealed record Performance(double Accuracy, double BalancedAccuracy, double Auc)
{
    public const double GuessingAuc = 0.5;

    /// <param name="values">For each trial, the classifier's value of each class.</param>
    public static Performance Of(int[] labels, double[][] values)
    {
        var counts = new int[values[0].Length];
        var hits = new double[counts.Length];
        for (var trial = 0; trial < labels.Length; trial++)
        {
            counts[labels[trial]]++;
            hits[labels[trial]] += LinearClassifier.Choose(values[trial]) == labels[trial] ? 1 : 0;
        }

        int[] classes = [.. Enumerable.Range(0, counts.Length).Where(target => counts[target] > 0)];

        // Either of two classes has the same area against the other.
        var areas = classes
            .Take(counts.Length == 2 ? 1 : classes.Length)
            .Select(target => AreaOf(target, labels, values));
        return new(
            hits.Sum() / labels.Length,
            classes.Average(target => hits[target] / counts[target]),
            classes.Length < 2 ? double.NaN : areas.Average()
        );
    }

    /// <summary>
    /// The share of the permutations, and the true labels among them, that score at least as well as the true labels.
    /// </summary>
    public static double PValue(double accuracy, IReadOnlyList<double> permuted) =>
        Significance.OfDraws(permuted.Count(other => other >= accuracy - 1e-12), permuted.Count);

    /// <summary>Each trial's rank, from 0, by the log odds of a class. Ties share their mean rank.</summary>
    public static double[] Ranks(double[][] values, int target)
    {
        var odds = Array.ConvertAll(values, value => LinearClassifier.LogOdds(value, target));
        int[] order = [.. Enumerable.Range(0, odds.Length)];
        Array.Sort(odds, order);
        var ranks = new double[odds.Length];
        var first = 0;
        for (var end = 1; end <= odds.Length; end++)
        {
            if (end == odds.Length || odds[end] != odds[first])
            {
                foreach (var trial in order.AsSpan(first..end))
                {
                    ranks[trial] = (first + end - 1) / 2.0;
                }

                first = end;
            }
        }

        return ranks;
    }

    /// <summary>Mann and Whitney's U, as a share of all pairs.</summary>
    private static double AreaOf(int target, int[] labels, double[][] values)
    {
        double members = labels.AsSpan().Count(target);
        var rankSum = Ranks(values, target).Where((_, trial) => labels[trial] == target).Sum();
        return (rankSum - members * (members - 1) / 2) / members / (labels.Length - members);
    }
}
