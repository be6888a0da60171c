namespace Polyad.Analyses.Decompose;

/// <summary>Every number of a study: a decomposition of each tensor, and what holds for all of them.</summary>
internal sealed record DecomposeResult(DecomposeModelSettings Model, Decomposition[] Fits)
{
    public double MeanFit => Fits.Average(fit => fit.Fit);

    public double MeanCoreConsistency => Fits.Average(fit => fit.CoreConsistency);

    public Decomposition Worst => Fits.MinBy(fit => fit.Fit)!;

    public Decomposition Best => Fits.MaxBy(fit => fit.Fit)!;

    public Decomposition OfHighestRank => Fits.MaxBy(fit => fit.Ranks.Max())!;

    public int Tested => Fits.Count(fit => fit.Verdict.Supported is not null);

    public int Predicting => Fits.Count(fit => fit.Verdict.Supported == true);

    /// <summary>Whether any of the models predicts hidden entries.</summary>
    public Verdict Verdict => Tested > 0 ? new(Predicting > 0, Fits.Min(fit => fit.Verdict.PValue)) : Verdict.Untested;

    public OrderedDictionary<string, double> Scores()
    {
        OrderedDictionary<string, double> scores = new() { ["fit"] = MeanFit };
        if (Model.IsCp())
        {
            scores["core_consistency"] = MeanCoreConsistency;
        }

        if (Model.Rank.IsAuto())
        {
            scores["rank"] = Fits.Average(fit => fit.Ranks.Max());
        }

        if (Model.HidesEntries())
        {
            scores["supported_rank"] = Fits.Average(fit => fit.Evidence!.SupportedRank) ?? double.NaN;
        }

        return scores;
    }
}
