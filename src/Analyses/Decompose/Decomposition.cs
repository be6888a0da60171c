using System.Numerics.Tensors;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Rho;

namespace Polyad.Analyses.Decompose;

/// <summary>One tensor's model by any of the methods, with its axes in the order of results.</summary>
/// <param name="Factors">With unit columns.</param>
/// <param name="Fit">One minus the relative error.</param>
internal sealed record Decomposition(
    SubjectTensor Tensor,
    Matrix[] Factors,
    double Fit,
    int Iterations,
    StopReason Stop
)
{
    /// <summary>For a sum of components; null where there is a core.</summary>
    public CpModel? Sum { get; init; }

    /// <summary>With the factors' column counts as its shape.</summary>
    public double[]? Core { get; init; }

    /// <summary>In percent, for cp and srscpd.</summary>
    public double CoreConsistency { get; init; } = double.NaN;

    /// <summary>The fit after each sweep.</summary>
    public double[] History { get; init; } = [];

    /// <summary>For srscpd, the fit at each rank.</summary>
    public double[] FitsByRank { get; init; } = [];

    /// <summary>Null when no entries were hidden.</summary>
    public RankEvidence? Evidence { get; init; }

    /// <summary>The components that make up the supported rank.</summary>
    public int[] Predicting { get; init; } = [];

    public RhoSolution? Rho { get; init; }

    public int[] Ranks => [.. Factors.Select(factor => factor.Columns)];

    /// <summary>The share of the tensor's sum of squares that the model accounts for.</summary>
    public double Explained => 1 - (1 - Fit) * (1 - Fit);

    public double MissingShare => (double)Tensor.Missing / Tensor.Entries();

    /// <summary>An axis shorter than the rank has no true inverse, and then even an exact model scores low.</summary>
    public bool HasInconsistentCore =>
        CoreConsistency < Numerics.Ranks.CoreConsistency.Supported
        && Factors.Length > 2
        && Ranks[0] <= Tensor.Shape.Min();

    /// <summary>Whether the model as a whole predicts hidden entries.</summary>
    public Verdict Verdict => Evidence?.VerdictOf(Evidence.SupportedRank > 0) ?? Verdict.Untested;

    /// <summary>The terms of a sum; none where there is a core.</summary>
    public IEnumerable<Component> Components() =>
        (Sum?.Weights ?? []).Select(
            (weight, index) =>
                new Component(
                    index,
                    weight > 0 ? weight / Tensor.Norm() : 0,
                    [.. Factors.Select(factor => TensorPrimitives.IndexOfMaxMagnitude<double>(factor.Column(index)))],
                    Evidence?.VerdictOf(Predicting.Contains(index)) ?? Verdict.Untested
                )
        );

    /// <summary>The core's entries, the largest first.</summary>
    public IEnumerable<CoreEntry> CoreEntries()
    {
        var ranks = Ranks;
        var norm = Tensor.Norm();
        return (Core ?? [])
            .Index()
            .OrderByDescending(entry => Math.Abs(entry.Item))
            .Select(entry => new CoreEntry(ColumnsOf(entry.Index), norm > 0 ? Math.Pow(entry.Item / norm, 2) : 0));

        int[] ColumnsOf(int entry) =>
            [.. ranks.Select((rank, axis) => (int)(entry / ranks.Skip(axis + 1).EntryCount() % rank))];
    }
}

/// <param name="Share">Its norm over the tensor's.</param>
/// <param name="Peaks">For each axis, where its column is largest.</param>
internal sealed record Component(int Index, double Share, int[] Peaks, Verdict Verdict);

/// <param name="Columns">Of each axis's factor.</param>
/// <param name="Explained">Its share of the tensor's sum of squares.</param>
internal sealed record CoreEntry(int[] Columns, double Explained);
