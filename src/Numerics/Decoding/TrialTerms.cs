namespace Polyad.Numerics.Decoding;

/// <summary>
/// x ← (x - Mean) · Gain, for each electrode (row) and frequency (column). A constant feature has no gain.
/// </summary>
internal sealed record Scaling(Matrix Mean, Matrix Gain)
{
    public Scaling Slice(Range electrodes)
    {
        var (first, count) = electrodes.GetOffsetAndLength(Mean.Rows);
        return new(Mean.SliceRows(first, count), Gain.SliceRows(first, count));
    }
}

/// <summary>The trials that a decoder may learn from. It is never given the labels of any others.</summary>
/// <param name="Labels">The class, 0..Classes-1, of each of <paramref name="Trials"/>.</param>
internal sealed record Training(int[] Trials, int[] Labels, int Classes)
{
    /// <summary>
    /// For each trial, the person or stretch of time that inner folds keep together; null where trials are independent.
    /// </summary>
    public int[]? Groups { get; init; }

    /// <summary>All trials but the tested ones.</summary>
    public static Training Except(int[] test, int[] labels, int classes) =>
        new Training([.. Enumerable.Range(0, labels.Length)], labels, classes).Without(test);

    public Training Without(int[] positions) => Only([.. Enumerable.Range(0, Trials.Length).Except(positions)]);

    public Training Only(int[] positions) =>
        new(
            [.. positions.Select(position => Trials[position])],
            [.. positions.Select(position => Labels[position])],
            Classes
        )
        {
            Groups = Groups is null ? null : [.. positions.Select(position => Groups[position])],
        };

    /// <summary>The trials of each class.</summary>
    public int[] Counts() => [.. Enumerable.Range(0, Classes).Select(target => Labels.AsSpan().Count(target))];

    /// <summary>
    /// For each class against the rest (the first alone, if there are two), the centred response y - ȳ, scaled so that
    /// summing the trials by it gives the difference of the two means.
    /// </summary>
    public double[][] Contrasts() =>
        [
            .. Enumerable
                .Range(0, Classes == 2 ? 1 : Classes)
                .Select(target =>
                {
                    var count = Labels.Count(label => label == target);
                    return Labels
                        .Select(label => label == target ? 1.0 / count : -1.0 / (Labels.Length - count))
                        .ToArray();
                }),
        ];
}

/// <summary>Σ Coefficients[i] · trial Trials[i], after scaling: an electrode x frequency x time tensor.</summary>
internal sealed record TrialSum(int[] Trials, double[] Coefficients, Scaling? Scaling);

/// <summary>Turns a trial into a score, by an inner product. It has one of two forms.</summary>
/// <param name="Factors">Vectors over electrodes, frequencies and times, whose outer product is the filter.</param>
/// <param name="Weights">One for each electrode, frequency and time, with time running fastest.</param>
internal sealed record TrialFilter(double[][]? Factors = null, double[]? Weights = null);

/// <summary>Filters that apply to trials scaled in one way.</summary>
internal sealed record FilterBank(TrialFilter[] Filters, Scaling? Scaling);
