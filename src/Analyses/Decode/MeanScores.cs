using Polyad.Numerics.Decoding;

namespace Polyad.Analyses.Decode;

/// <summary>The held-out scores of a study, as means over its subjects.</summary>
internal sealed record MeanScores
{
    public required double Accuracy { get; init; }

    /// <summary>The accuracy's standard deviation between splits.</summary>
    public required double SplitSd { get; init; }

    public required double BalancedAccuracy { get; init; }

    public required double Auc { get; init; }

    public required double Chance { get; init; }

    /// <summary>Of the mean accuracy; null without permutations.</summary>
    public required double? PValue { get; init; }

    public static MeanScores Of(SubjectValidation[] validations)
    {
        var accuracy = validations.Average(one => one.Accuracy);
        double[] shuffled =
        [
            .. validations[0]
                .Shuffled.Select((_, number) => validations.Average(one => one.Shuffled[number].Performance.Accuracy)),
        ];
        return new()
        {
            Accuracy = accuracy,
            SplitSd = validations.Average(one => one.AccuracySd),
            BalancedAccuracy = validations.Average(one => one.Scores.Performance.BalancedAccuracy),
            Auc = validations.Average(one => one.Scores.Performance.Auc),
            Chance = validations.Average(one => one.Chance),
            PValue = shuffled.Length == 0 ? null : Performance.PValue(accuracy, shuffled),
        };
    }

    public OrderedDictionary<string, double> ForSweep()
    {
        OrderedDictionary<string, double> scores = new()
        {
            ["accuracy"] = Accuracy,
            ["split_sd"] = SplitSd,
            ["balanced_accuracy"] = BalancedAccuracy,
            ["auc"] = Auc,
        };
        if (PValue is { } pValue)
        {
            scores["p_value"] = pValue;
        }

        return scores;
    }
}
