using MathNet.Numerics.Statistics;

namespace Polyad.Numerics.Inference;

/// <summary>One shared series against one feature, over all subjects.</summary>
/// <param name="MeanR">Without drift.</param>
/// <param name="Agreeing">The subjects whose r has the mean's sign.</param>
internal sealed record GroupCorrelation(double MeanR, int Agreeing, double PCorrected);

/// <param name="Pairs">For each shared series and feature, with the features running fastest.</param>
/// <param name="PAny">
/// That any series, in either direction, follows any feature more in these subjects than by chance.
/// </param>
internal sealed record GroupResponse(GroupCorrelation[] Pairs, double PAny, int Copies);

/// <summary>
/// Tests a stimulus at the level of the group. Every subject's features are shifted by the same lags, as subjects who
/// met one stimulus may share its drift and are then not independent. Each statistic is a sum over subjects without the
/// one who adds the most, so that nobody decides it alone. All p-values are corrected together, by each lag's largest
/// statistic.
/// </summary>
/// <param name="sharedPairs">How many leading rows of each subject's correlations are of shared series.</param>
internal sealed class GroupShiftTest(int sharedPairs, int lags)
{
    private readonly TrimmedSum[] rising = [.. Enumerable.Range(0, sharedPairs).Select(_ => new TrimmedSum(lags))];
    private readonly TrimmedSum[] falling = [.. Enumerable.Range(0, sharedPairs).Select(_ => new TrimmedSum(lags))];
    private readonly TrimmedSum any = new(lags);
    private readonly List<double[]> observed = [];

    /// <param name="shifted">One subject's, from <see cref="ShiftedCorrelations.At"/> with lag 0 first.</param>
    public void Add(Matrix shifted)
    {
        for (var pair = 0; pair < sharedPairs; pair++)
        {
            rising[pair].Add(shifted.Row(pair), sign: 1);
            falling[pair].Add(shifted.Row(pair), sign: -1);
        }

        any.Add(ShiftTest.Largest(shifted, Enumerable.Range(0, shifted.Rows)), sign: 1);
        observed.Add(shifted.Column(0)[..sharedPairs]);
    }

    public GroupResponse Finish()
    {
        double Directed(int pair, int lag) => Math.Max(rising[pair].At(lag), falling[pair].At(lag));
        double[] strongest =
        [
            .. Enumerable
                .Range(0, lags)
                .Select(lag =>
                    Enumerable.Range(0, sharedPairs).Select(pair => Directed(pair, lag)).DefaultIfEmpty().Max()
                ),
        ];
        double[] overall = [.. Enumerable.Range(0, lags).Select(any.At)];

        // The two kinds of statistic are put on one scale by their spread over all lags, among which 0 has no special
        // place.
        var scoreDirected = Scorer(strongest);
        var scoreOverall = Scorer(overall);
        double[] largest =
        [
            .. strongest.Zip(overall, (one, other) => Math.Max(scoreDirected(one), scoreOverall(other))),
        ];
        double PValue(double score) =>
            Significance.OfDraws(largest.Skip(1).Count(value => value >= score - ShiftTest.Rounding), lags - 1);
        var pairs = Enumerable
            .Range(0, sharedPairs)
            .Select(pair =>
            {
                var mean = observed.Average(subject => subject[pair]);
                var inItsDirection = (mean < 0 ? falling : rising)[pair].At(0);
                return new GroupCorrelation(
                    mean,
                    observed.Count(subject => subject[pair] * mean > 0),
                    PValue(scoreDirected(inItsDirection))
                );
            });
        return new GroupResponse([.. pairs], PValue(scoreOverall(overall[0])), lags - 1);
    }

    private static Func<double, double> Scorer(double[] values)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return value => deviation > ShiftTest.Rounding ? (value - mean) / deviation : double.MinValue;
    }

    /// <summary>For each lag, a sum without its largest term; a lone term stays.</summary>
    private sealed class TrimmedSum(int lags)
    {
        private readonly double[] sums = new double[lags];
        private readonly double[] largest = [.. Enumerable.Repeat(double.NegativeInfinity, lags)];
        private int terms;

        public void Add(ReadOnlySpan<double> term, int sign)
        {
            terms++;
            for (var lag = 0; lag < sums.Length; lag++)
            {
                var value = sign * term[lag];
                sums[lag] += value;
                largest[lag] = Math.Max(largest[lag], value);
            }
        }

        public double At(int lag) => terms > 1 ? sums[lag] - largest[lag] : sums[lag];
    }
}
