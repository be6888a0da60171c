using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>What a method makes of the training trials.</summary>
/// <param name="Scores">All trials x filters.</param>
internal sealed record Features(Matrix Scores, TrialFilter[] Filters)
{
    /// <summary>For ρ-PLS and ρ-PCA, the component behind each filter.</summary>
    public RhoComponent[] Components { get; init; } = [];

    /// <summary>
    /// For each of those, the fraction of its tensor that it and the earlier ones explain. Only a whole decoder has it.
    /// </summary>
    public double[] VarianceExplained { get; init; } = [];

    /// <summary>The method's own classifier, in place of LDA.</summary>
    public LinearClassifier? Classifier { get; init; }
}
