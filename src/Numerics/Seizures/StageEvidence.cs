using MathNet.Numerics.Statistics;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Seizures;

/// <summary>
/// Whether a cluster's edges change alike in every seizure. Clusters are chosen from the data, so each is set against
/// the best that any choice could find in a null copy: its mean <see cref="EdgeAgreement"/> against that of the copy's
/// best edges, at whichever size stands out most. No reduction or clustering can beat that search, so the level holds
/// for all methods and settings, over all clusters at once, and for a steady cluster beside real stages.
/// </summary>
internal static class StageEvidence
{
    public const int Copies = 999;

    /// <summary>Apart from the streams of the fit and the simulator, which have the same seed.</summary>
    private const long Stream = -3;

    /// <param name="stack">Edge x seizure x time, with two seizures or more.</param>
    /// <param name="times">Those that are compared.</param>
    /// <param name="clusters">Each one's edges, which are at most half of all.</param>
    public static double[] PValues(DenseTensor stack, ActiveSpan times, int[][] clusters, long seed)
    {
        var agreement = new EdgeAgreement(stack, times);
        var observed = agreement.Observed();
        var copies = Parallelism.Map(Copies, copy =>
            BestMeans(agreement.Rotated(new SeededRandom(seed, Stream, copy)))
        );

        // The data count towards each size's spread as the copies do, which keeps them exchangeable.
        double[][] all = [BestMeans(observed), .. copies];
        var spreads = Parallelism.Map(all[0].Length, size => all.Select(means => means[size]).MeanStandardDeviation());
        var strongest = Parallelism.Map(Copies, copy => copies[copy].Select(Standardized).Max());
        return [.. clusters.Select(PValue)];

        double Standardized(double mean, int size)
        {
            var (centre, deviation) = spreads[size];
            return deviation > 0 ? (mean - centre) / deviation : 0;
        }

        double PValue(int[] edges)
        {
            var strength = Standardized(edges.Average(edge => observed[edge]), edges.Length - 1);
            return Significance.OfDraws(strongest.Count(other => other >= strength), Copies);
        }
    }

    /// <summary>The mean of the best score, of the best two, and so on up to half of them.</summary>
    private static double[] BestMeans(double[] scores)
    {
        double[] ascending = [.. scores];
        Array.Sort(ascending);
        var means = new double[scores.Length / 2];
        var sum = 0.0;
        for (var count = 1; count <= means.Length; count++)
        {
            sum += ascending[^count];
            means[count - 1] = sum / count;
        }

        return means;
    }
}
