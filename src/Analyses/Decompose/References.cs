namespace Polyad.Analyses.Decompose;

/// <summary>What the methods paragraphs of the decompositions cite.</summary>
internal static class References
{
    public const string Srscpd =
        "Li J, Haldar JP, Mosher JC, Nair DR, Gonzalez-Martinez JA, Leahy RM (2019). Scalable and robust tensor decomposition of spontaneous " +
        "stereotactic EEG data. IEEE Transactions on Biomedical Engineering.";

    public const string CoreConsistency =
        "Bro R, Kiers HAL (2003). A new efficient method for determining the number of components in PARAFAC models. Journal of " +
            "Chemometrics 17(5), 274–286.";

    public const string Review = "Kolda TG, Bader BW (2009). Tensor decompositions and applications. SIAM Review 51(3), 455–500.";

    public const string RhoPca =
        "Geyer K, Campbell F, Chang A, Magnotti J, Beauchamp M, Allen GI (2020). Interpretable visualization and higher-order dimension " +
        "reduction for ECoG data. arXiv:2011.09447.";
}
