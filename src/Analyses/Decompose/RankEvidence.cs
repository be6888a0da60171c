using System.ComponentModel;
using Polyad.Analyses.Results;
using Polyad.Numerics.Ranks;

namespace Polyad.Analyses.Decompose;

/// <summary>Squared errors as shares of the sum of squares of the entries that they are measured on.</summary>
internal sealed record HeldOutStep(
    int Rank,
    double HeldOut,
    double Training,
    [property: Description("That this rank predicts no better than the best below it; corrected for the study.")]
        double? PValue
);

/// <summary>What hidden entries say of one tensor's rank.</summary>
/// <param name="Steps">For ranks 1, 2, ...</param>
/// <param name="Rank">The one that was chosen, or given.</param>
/// <param name="Reaches">For each axis in the order of results, how many neighbours share an entry's noise.</param>
internal sealed record RankEvidence(HeldOutStep[] Steps, int Rank, int[] Reaches)
{
    /// <summary>Not so where the noise reaches too far for any margin.</summary>
    public bool IsTested => Steps[0].PValue is not null;

    /// <summary>The share of the hidden entries' sum of squares that the model predicts.</summary>
    public double Predicted => 1 - Steps[Rank - 1].HeldOut;

    public bool BeatsZeros => Predicted > HeldOutBoxes.LeastGain;

    /// <summary>The highest rank, up to the model's, that predicts better than all below it; 0 if none does.</summary>
    public int? SupportedRank =>
        IsTested ? Steps[..Rank].LastOrDefault(step => step.PValue <= Finding.Level)?.Rank ?? 0 : null;

    /// <summary>For a part of the model that belongs to the supported rank, or for one that lies beyond it.</summary>
    public Verdict VerdictOf(bool isWithinSupportedRank)
    {
        if (SupportedRank is not { } supported)
        {
            return Verdict.Untested;
        }

        return isWithinSupportedRank
            ? new Verdict(true, Steps[supported - 1].PValue)
            : new Verdict(false, Steps[supported..Rank].Min(step => step.PValue));
    }
}

/// <summary>Whether something predicts hidden entries.</summary>
internal sealed record Verdict(bool? Supported, double? PValue)
{
    public static Verdict Untested { get; } = new(null, null);
}
