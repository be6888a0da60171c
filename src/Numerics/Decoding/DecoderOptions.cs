using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>The rows of Geyer et al.'s Table II, and shrinkage LDA of the flattened trials.</summary>
internal enum DecodeMethod
{
    RhoPls,
    RhoPca,
    Pca,
    Ica,
    Cp,
    Tucker,
    Svm,
    Pls,
    CpPls,
    TuckerPls,
    NPls,
    Hopls,
    Lda,
}

/// <summary>The values that each penalty may take, weakest first.</summary>
internal sealed record PenaltyGrid(
    double[] ElectrodeSparsity,
    double[] FrequencySparsity,
    double[] FrequencySmoothness,
    double[] TimeSmoothness
)
{
    public static PenaltyGrid None() => new([0], [0], [0], [0]);

    /// <summary>The candidates of the electrode, frequency and time axes.</summary>
    public AxisPenalty[][] ByAxis() =>
        [
            [.. ElectrodeSparsity.Select(sparsity => new AxisPenalty(sparsity))],
            [
                .. FrequencySparsity.SelectMany(sparsity =>
                    FrequencySmoothness.Select(smoothness => new AxisPenalty(sparsity, smoothness))
                ),
            ],
            [.. TimeSmoothness.Select(smoothness => new AxisPenalty(0, smoothness))],
        ];

    /// <summary>
    /// Every combination, as a penalty for each axis. They are ordered by the sum of their values' places in the lists.
    /// </summary>
    public AxisPenalty[][] Combinations() =>
        [
            .. from electrode in ElectrodeSparsity.Index()
            from sparsity in FrequencySparsity.Index()
            from smoothness in FrequencySmoothness.Index()
            from time in TimeSmoothness.Index()
            orderby electrode.Index + sparsity.Index + smoothness.Index + time.Index
            select new AxisPenalty[] { new(electrode.Item), new(sparsity.Item, smoothness.Item), new(0, time.Item) },
        ];
}

/// <param name="Rank">Components; a supervised method finds that many for each class against the rest.</param>
internal sealed record DecoderOptions(DecodeMethod Method, int Rank)
{
    /// <summary>Whether each electrode and frequency is z-scored by the training trials.</summary>
    public bool Standardize { get; init; }

    /// <summary>Whether all classes count alike, however many training trials each has.</summary>
    public bool EqualPriors { get; init; }

    public PenaltyGrid Grid { get; init; } = PenaltyGrid.None();

    /// <summary>The folds within a training set by which ρ-PLS is tuned.</summary>
    public int InnerFolds { get; init; } = 5;

    /// <summary>The SVM's C, for trials scaled to a mean variance of 1.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>The vectors on each axis of one HOPLS component.</summary>
    public int Loadings { get; init; } = 2;

    /// <summary>Of the tensors that a method makes for itself.</summary>
    public Precision Precision { get; init; }

    /// <summary>For the CP baselines.</summary>
    public bool Accelerate { get; init; } = true;

    /// <summary>The seed, starts and stopping rule of whichever solver the method uses.</summary>
    public RhoOptions Solver { get; init; } = new();

    public bool IsTunedByFolds() => Method == DecodeMethod.RhoPls && Grid.Combinations().Length > 1;

    /// <summary>About how much memory a fit takes besides the trials.</summary>
    /// <param name="shape">Electrodes, trials, frequencies and times.</param>
    public long WorkingBytes(int[] shape, int blocks, int classes, bool whole)
    {
        var width = Precision == Precision.Single ? 4L : 8L;
        var plane = (long)shape[2] * shape[3];
        var contrasts = classes == 2 ? 1 : classes;
        var trial = shape[0] * plane;
        var filters = Rank * (Decoder.IsSupervised(Method) ? contrasts : 1);
        var moments = 16L * shape[0] * shape[1] * shape[2];
        var dense = 8 * trial * (4 * filters + 4);
        var (folds, candidates) = IsTunedByFolds() ? (InnerFolds, Math.Min(Grid.Combinations().Length, 32)) : (1, 1);
        return moments
            + Method switch
            {
                DecodeMethod.RhoPls or DecodeMethod.NPls => folds
                    * contrasts
                    * width
                    * (2 * trial + 2 * blocks * plane * (candidates + Rank)),
                DecodeMethod.RhoPca => 32 * blocks * plane * Math.Max(Solver.Starts, Rank * Rank),
                DecodeMethod.Cp or DecodeMethod.Tucker => dense
                    + width * shape[1] * (trial + 2 * Math.Min(Rank * Solver.Starts, 96) * blocks * plane),
                _ when Decoder.IsFlat(Method) => GramBytes(shape, blocks) + (whole ? dense : 0),
                _ => dense,
            };
    }

    /// <summary>The flat methods' trials x trials matrices, and each block's piece of centred trials.</summary>
    private static long GramBytes(int[] shape, int blocks)
    {
        // A block's sum and latest product, and its result encoded and decoded on the way to another silo.
        const int MatricesOfBlock = 4;

        // The blocks' total, its training columns and rows, and a solver's working copies.
        const int MatricesOfFit = 7;
        var matrixColumns = (MatricesOfBlock * blocks + MatricesOfFit) * (long)shape[1];
        var pieceColumns = (long)blocks * Math.Max(TrialBlock.GramColumns, shape[3]);
        return sizeof(double) * (matrixColumns + pieceColumns) * shape[1];
    }
}
