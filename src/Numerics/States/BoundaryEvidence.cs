using Polyad.Numerics.Clustering;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.States;

/// <summary>
/// Whether boundaries come from the data. Θ alone cuts any recording into even pieces, and does so in every resample.
/// </summary>
internal static class BoundaryEvidence
{
    public const int Surrogates = 199;

    /// <summary>Each state's first time, when the subjects are drawn again with replacement.</summary>
    public static int[] Resampled(
        SubjectCores cores,
        int subjectRank,
        TimeSimilarity similarity,
        int states,
        long seed,
        int number
    ) =>
        (similarity with { Patterns = cores.ResampledPatterns(subjectRank, new SeededRandom(seed, number)) }).Cut(
            states
        );

    /// <summary>
    /// For each boundary, the chance that subjects who share no change give one as strong anywhere. A boundary's
    /// strength is the sum of squares that it explains of the subjects' summed cores. Each surrogate is cut into as
    /// many states as suits it best, and its strongest boundary counts, which allows both for the search and for the
    /// number of boundaries. NaN for a lone subject.
    /// </summary>
    public static double[] PValues(SubjectCores cores, int[] starts, long seed)
    {
        if (cores.Subjects == 1 || starts.Length == 1)
        {
            return [.. starts.Skip(1).Select(_ => double.NaN)];
        }

        var total = Matrix.Sum(Enumerable.Range(0, cores.Subjects).Select(cores.Of));
        var rounding = 1e-12 * Vectors.Dot<double>(total.Values, total.Values);
        var strongest = Parallelism.Map(Surrogates, number =>
        {
            var random = new SeededRandom(seed, number);
            var surrogate = new Matrix(cores.Times, cores.Entries);
            for (var subject = 0; subject < cores.Subjects; subject++)
            {
                cores.AddFluctuation(subject, random, surrogate);
            }

            return Strengths(surrogate, Segmentation.UpTo(surrogate, starts.Length)[^1].Starts).Max() + rounding;
        });
        return
        [
            .. Strengths(total, starts)
                .Select(strength => (1.0 + strongest.Count(other => other >= strength)) / (1 + Surrogates)),
        ];
    }

    private static IEnumerable<double> Strengths(Matrix series, int[] starts)
    {
        var sums = Segmentation.RunningSums(series);
        int[] ends = [.. starts, series.Rows];
        return Enumerable
            .Range(1, starts.Length - 1)
            .Select(state => Segmentation.SplitGain(sums, ends[state - 1], ends[state], ends[state + 1]));
    }
}
