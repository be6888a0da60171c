using Polyad.Numerics.Clustering;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.States;

/// <summary>
/// How many states the data show. Only Δ is asked, as Θ has large eigenvalues of its own whatever the data are.
/// </summary>
/// <param name="Eigenvalues">Of the normalised Δ, descending.</param>
/// <param name="Noise">
/// The largest second eigenvalue in data that keep each subject's fluctuations but none that they share.
/// </param>
/// <param name="Patterns">
/// Where the ratio of successive eigenvalues is largest, from the second on and above the noise; 1 if none is above.
/// </param>
/// <param name="States">
/// That count, or a larger one after which the cost of the best cut abruptly stops falling.
/// </param>
internal sealed record StateCount(double[] Eigenvalues, double Noise, int Patterns, int States)
{
    public const int Most = 16;

    private const int NoiseDraws = 19;
    private const double Rounding = 1e-10;

    /// <summary>A steady drift, which has no states, gives at most 5.4.</summary>
    private const double AbruptRatio = 6;

    public static StateCount Of(SubjectCores cores, int subjectRank, long seed)
    {
        var patterns = cores.Patterns(subjectRank);
        var values = EigenvaluesOf(patterns, Most + 1);
        var noise = Parallelism
            .Map(NoiseDraws, draw =>
                EigenvaluesOf(cores.Surrogate(new SeededRandom(seed, draw)).Patterns(subjectRank), 2)
                    .ElementAtOrDefault(1)
            )
            .Append(Rounding)
            .Max();
        var distinct = Enumerable
            .Range(2, Math.Min(values.Length, Most) - 1)
            .Where(count => values[count - 1] > noise)
            .DefaultIfEmpty(1)
            .MaxBy(count => values[count - 1] / Math.Max(values.ElementAtOrDefault(count), noise));
        return new(values, noise, distinct, distinct == 1 ? 1 : Math.Max(distinct, LastAbruptCount(patterns)));
    }

    private static double[] EigenvaluesOf(Matrix patterns, int count) =>
        new TimeSimilarity(new Matrix(patterns.Rows, 0), patterns, 0).Spectrum(count).Values;

    /// <summary>
    /// A pattern that returns, or one that a low channel rank cannot hold apart from a mix of the others, adds a state
    /// but no eigenvalue.
    /// </summary>
    private static int LastAbruptCount(Matrix patterns)
    {
        var cuts = Segmentation.UpTo(patterns, Math.Min(Most + 2, patterns.Rows / 2 + 1));
        double[] gains =
        [
            .. cuts.Zip(cuts.Skip(1), (fewer, more) => Math.Max(fewer.Cost - more.Cost, Rounding * patterns.Rows)),
        ];
        return Enumerable
            .Range(2, Math.Max(0, gains.Length - 1))
            .LastOrDefault(count => count <= Most && gains[count - 2] > AbruptRatio * gains[(count - 1)..].Max());
    }
}
