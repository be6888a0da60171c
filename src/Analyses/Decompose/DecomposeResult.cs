namespace Polyad.Analyses.Decompose;

/// <summary>Every number of a study: a decomposition of each tensor, and what holds for all of them.</summary>
internal sealed record DecomposeResult(DecomposeModelSettings Model, Decomposition[] Fits)
{
    public double MeanFit => Fits.Average(fit => fit.Fit);

    public double MeanCoreConsistency => Fits.Average(fit => fit.CoreConsistency);

    public Decomposition Worst => Fits.MinBy(fit => fit.Fit)!;

    public Decomposition Best => Fits.MaxBy(fit => fit.Fit)!;

    public Decomposition OfHighestRank => Fits.MaxBy(fit => fit.Ranks.Max())!;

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

        return scores;
    }
}
