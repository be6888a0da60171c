using System.Numerics.Tensors;
using Polyad.Numerics.Clustering;
using Polyad.Numerics.Inference;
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

    /// <summary>Strengths that differ by less than this share of the squared norm are equal.</summary>
    private const double Rounding = 1e-12;

    /// <summary>With this many subjects, all signs are the same once in 128 draws.</summary>
    private const int FewestForSigns = 8;

    private const long MixingStream = -3;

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
        var rounding = Rounding * Vectors.Dot<double>(total.Values, total.Values);
        var shifted = Parallelism.Map(Surrogates, number => Strongest(Shifted(cores, new SeededRandom(seed, number))));

        // Shifted copies take the size of the noise as known, which it is not from a few subjects. So no boundary may
        // claim more than an exact test gives the strongest of all.
        var mixed = Parallelism.Map(Surrogates, number =>
            Strongest(Mixed(cores, new SeededRandom(seed, MixingStream, number)))
        );
        var anyChange = PValue(Strongest(total), mixed);
        return [.. Strengths(total, starts).Select(strength => Math.Max(anyChange, PValue(strength, shifted)))];

        double Strongest(Matrix series) => Strengths(series, Segmentation.UpTo(series, starts.Length)[^1].Starts).Max();

        double PValue(double strength, double[] surrogates) =>
            Significance.OfDraws(surrogates.Count(other => other + rounding >= strength), Surrogates);
    }

    /// <summary>The sum of the subjects' own fluctuations, each shifted in time.</summary>
    private static Matrix Shifted(SubjectCores cores, SeededRandom random)
    {
        var surrogate = new Matrix(cores.Times, cores.Entries);
        for (var subject = 0; subject < cores.Subjects; subject++)
        {
            cores.AddFluctuation(subject, random, surrogate);
        }

        return surrogate;
    }

    /// <summary>
    /// A sum of the subjects with random signs, which is exchangeable with the plain sum if each subject's changes
    /// could as well have gone the other way. A few subjects have too few choices of signs, and get weights of the same
    /// length in any direction, which holds if their changes are Gaussian.
    /// </summary>
    private static Matrix Mixed(SubjectCores cores, SeededRandom random)
    {
        double[] weights = [.. Enumerable.Range(0, cores.Subjects).Select(_ => random.NextNormal())];
        if (cores.Subjects >= FewestForSigns)
        {
            return cores.WeightedSum([.. weights.Select(weight => Math.CopySign(1, weight))]);
        }

        TensorPrimitives.Multiply(weights, Math.Sqrt(cores.Subjects) / Vectors.Norm(weights), weights);
        return cores.WeightedSum(weights);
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
