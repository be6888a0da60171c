namespace Polyad.Analyses.Results;

/// <summary>What the methods paragraphs cite.</summary>
internal static class References
{
    public const string FdcNtd =
        "Wang X, Liu W, Toiviainen P, Ristaniemi T, Cong F (2020). Group analysis of ongoing EEG data based on fast "
        + "double-coupled nonnegative tensor decomposition. Journal of Neuroscience Methods 330, 108502.";

    public const string Hals =
        "Cichocki A, Phan AH (2009). Fast local algorithms for large scale nonnegative matrix and tensor "
        + "factorizations. IEICE Transactions on Fundamentals 92, 708–721.";

    public const string Hossvd =
        "Frusque G, Jung J, Borgnat P, Gonçalves P (2019). Sparse tensor dimensionality reduction with application to "
        + "clustering of functional connectivity. hal-02154903.";

    public const string NetworkStates =
        "Mahyari AG, Aviyente S (2014). Identification of dynamic functional brain network states through tensor "
        + "decomposition.";

    public const string Srscpd =
        "Li J, Haldar JP, Mosher JC, Nair DR, Gonzalez-Martinez JA, Leahy RM (2019). Scalable and robust tensor "
        + "decomposition of spontaneous stereotactic EEG data. IEEE Transactions on Biomedical Engineering.";

    public const string CoreConsistency =
        "Bro R, Kiers HAL (2003). A new efficient method for determining the number of components in PARAFAC models. "
        + "Journal of Chemometrics 17(5), 274–286.";

    public const string Review =
        "Kolda TG, Bader BW (2009). Tensor decompositions and applications. SIAM Review 51(3), 455–500.";

    public const string RhoPca =
        "Geyer K, Campbell F, Chang A, Magnotti J, Beauchamp M, Allen GI (2020). Interpretable visualization and "
        + "higher-order dimension reduction for ECoG data. arXiv:2011.09447.";
}
