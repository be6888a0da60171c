using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Reports;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>How many leading channel and frequency columns all subjects have in common.</summary>
internal readonly record struct SharedCounts(int Channel, int Frequency)
{
    /// <summary>From a setting of one number or two, which may not exceed the rank.</summary>
    public static SharedCounts Of(string key, int[] counts, int rank, string rankName)
    {
        if (counts.Length is not (1 or 2))
        {
            throw new InputException(
                $"{key} has {Words.Count(counts.Length, "number")}. Give one, or two: [channel, frequency]."
            );
        }

        return counts.Max() <= rank
            ? new SharedCounts(counts[0], counts[^1])
            : throw new InputException(
                $"{key} = {Words.Number(counts.Max())} is above {rankName}, {Words.Number(rank)}. "
                    + $"Shared components count towards every subject's rank: lower {key}, or raise the rank."
            );
    }

    public int OnBoth() => Math.Min(Channel, Frequency);

    public int OnEither() => Math.Max(Channel, Frequency);
}

/// <summary>One subject's factors, each length x rank. Time carries the scale.</summary>
/// <param name="Shares">
/// Each component's squared norm over the tensor's. Components overlap, so these need not add up to 1.
/// </param>
internal sealed record SubjectModel(Matrix Channel, Matrix Frequency, Matrix Time, double[] Shares)
{
    public Matrix[] Axes() => [Channel, Frequency, Time];

    public SubjectModel Reorder(int[] order) =>
        new(
            Channel.SelectColumns(order),
            Frequency.SelectColumns(order),
            Time.SelectColumns(order),
            [.. order.Select(column => Shares[column])]
        );
}

/// <summary>What turns a solver's solution into a <see cref="CohortModel"/>.</summary>
/// <param name="Norms">Of the subjects' tensors.</param>
internal sealed record CohortLayout(SharedCounts Shared, double[] Norms)
{
    /// <summary>Whether the shared components are in their order already.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>
    /// Puts the components in the order of the results: those shared on both axes, those shared on one, then the
    /// subject's own.
    /// The first two groups go by their mean share over subjects, so that a column is the same component in every
    /// subject; the last goes by the subject's own shares. The largest come first.
    /// </summary>
    public CohortModel Arrange(CpSolution solution)
    {
        SubjectModel[] subjects =
        [
            .. solution.Factors.Zip(Norms, (axes, norm) =>
                new SubjectModel(axes[1], axes[2], axes[0], Shares(axes[0], norm))
            ),
        ];
        var common = Enumerable
            .Range(0, Shared.OnEither())
            .OrderBy(column => column >= Shared.OnBoth())
            .ThenByDescending(column => KeepsOrder ? 0 : subjects.Sum(subject => subject.Shares[column]))
            .ToArray();
        return new CohortModel(
            Shared,
            [.. subjects.Select(subject => subject.Reorder([.. common, .. Own(subject.Shares)]))]
        );

        IEnumerable<int> Own(double[] shares) =>
            Enumerable.Range(0, shares.Length).Skip(common.Length).OrderByDescending(column => shares[column]);
    }

    private static double[] Shares(Matrix time, double norm) =>
        [
            .. Enumerable
                .Range(0, time.Columns)
                .Select(column =>
                    norm > 0 ? Math.Pow(Vectors.Norm([.. time.Column(column).Select(value => value / norm)]), 2) : 0
                ),
        ];
}

/// <summary>A fitted cohort, with its components in the order of the results.</summary>
internal sealed record CohortModel(SharedCounts Shared, SubjectModel[] Subjects)
{
    /// <summary>Channel x component, for the components whose map is shared.</summary>
    public Matrix SharedMaps() => Leading(Subjects[0].Channel, Shared.Channel);

    /// <summary>What all subjects have in common: maps and spectra, or the only one of them that is shared.</summary>
    public Matrix[] CommonAxes() =>
        Shared switch
        {
            (> 0, > 0) =>
            [
                Leading(Subjects[0].Channel, Shared.OnBoth()),
                Leading(Subjects[0].Frequency, Shared.OnBoth()),
            ],
            (> 0, _) => [SharedMaps()],
            _ => [Leading(Subjects[0].Frequency, Shared.Frequency)],
        };

    /// <summary>
    /// A shared component's map or spectrum. Where only the other is shared, it is the subjects' mean, weighted by
    /// their shares.
    /// </summary>
    public double[] Typical(int component, Func<SubjectModel, Matrix> axis)
    {
        var columns = Matrix.FromColumns([.. Subjects.Select(subject => axis(subject).Column(component))]);
        return columns.Times(new Matrix(Subjects.Length, 1, Portions(component))).Values;
    }

    /// <summary>Each subject's part in a shared component, adding up to 1.</summary>
    public double[] Portions(int component)
    {
        var total = Subjects.Sum(subject => subject.Shares[component]);
        return [.. Subjects.Select(subject => total > 0 ? subject.Shares[component] / total : 1.0 / Subjects.Length)];
    }

    private static Matrix Leading(Matrix factor, int count) => factor.SelectColumns([.. Enumerable.Range(0, count)]);
}
