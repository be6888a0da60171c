namespace Polyad.Numerics.Decoding;

/// <summary>How well some held-out trials were classified.</summary>
/// <param name="BalancedAccuracy">The mean recall of the classes that occur.</param>
/// <param name="Auc">
/// The area under the ROC curve, averaged over each class against the rest; NaN if only one class occurs.
/// </param>
internal sealed record Performance(double Accuracy, double BalancedAccuracy, double Auc)
{
    /// <param name="values">For each trial, the classifier's value of each class.</param>
    public static Performance Of(int[] labels, double[][] values)
    {
        var right = labels
            .Zip(values, (label, value) => (Label: label, Hit: LinearClassifier.Choose(value) == label ? 1.0 : 0))
            .ToArray();
        int[] classes = [.. labels.Distinct().Order()];
        return new(
            right.Average(trial => trial.Hit),
            classes.Average(target => right.Where(trial => trial.Label == target).Average(trial => trial.Hit)),
            classes.Length < 2 ? double.NaN : classes.Average(target => AreaOf(target, labels, values))
        );
    }

    /// <summary>
    /// The share of the permutations, and the true labels among them, that score at least as well as the true labels.
    /// </summary>
    public static double PValue(double accuracy, IReadOnlyList<double> permuted) =>
        (1.0 + permuted.Count(other => other >= accuracy - 1e-12)) / (1 + permuted.Count);

    private static double AreaOf(int target, int[] labels, double[][] values)
    {
        var odds = labels
            .Zip(values)
            .ToLookup(trial => trial.First == target, trial => LinearClassifier.LogOdds(trial.Second, target));
        return odds[true].Average(member => odds[false].Average(other => (member.CompareTo(other) + 1) / 2.0));
    }
}
