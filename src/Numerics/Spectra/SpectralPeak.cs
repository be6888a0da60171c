using MathNet.Numerics.Statistics;
using Polyad.Numerics.Inference;

namespace Polyad.Numerics.Spectra;

/// <summary>The best evidence for a peak near one frequency.</summary>
/// <param name="Height">Its power over that of the 1/f line through its flanks.</param>
/// <param name="PValue">Corrected for every place and width that a peak of this spectrum could have had.</param>
internal sealed record SpectralPeak(double Frequency, double Height, double PValue)
{
    /// <summary>
    /// A quarter more power than the background, in log10. The knee of an aperiodic spectrum bulges less.
    /// </summary>
    private const double LeastProminence = 0.1;

    /// <summary>How far a component's maximum may lie from the data's peak, as a share of its frequency.</summary>
    private const double Tolerance = 0.1;

    private const int LeastUnits = 3;

    /// <summary>A flank lies at the peak's frequency times or over one of these.</summary>
    private static readonly double[] Widths = [1.15, 1.35, 1.7];

    /// <summary>
    /// Tests whether power has a peak over its 1/f background near a frequency. A peak stands above both of its flanks,
    /// which a spectrum that only falls never does, and clearly above the straight line through them on log-log axes,
    /// which white noise and the edge of a filter never do. The p-value is the largest of those three one-sided t tests
    /// over the units (an intersection-union test), times the number of peaks that could have been tried (Bonferroni).
    /// So the frequency may be chosen from the same data. A gain that drifts cancels within each unit.
    /// </summary>
    /// <param name="logPower">
    /// Unit x frequency, as log10, with no flattening. Units are stretches that do not overlap.
    /// </param>
    /// <param name="frequencies">Ascending, in hertz.</param>
    /// <returns>Null when there are too few units or frequencies for a test.</returns>
    public static SpectralPeak? Test(Matrix logPower, double[] frequencies, double near)
    {
        if (logPower.Rows < LeastUnits || frequencies.Count(frequency => frequency > 0) < 3)
        {
            return null;
        }

        var tried = Enumerable.Range(0, frequencies.Length).Sum(bin => Flanks(frequencies, bin).Count());
        var reach = Tolerance * near;
        var candidates =
            from bin in Enumerable.Range(0, frequencies.Length)
            where Math.Abs(frequencies[bin] - near) <= reach
            from flanks in Flanks(frequencies, bin)
            select Judge(logPower, frequencies, flanks.Low, bin, flanks.High);
        var (peak, evidence) = candidates
            .DefaultIfEmpty((new SpectralPeak(near, 1, 1), double.NegativeInfinity))
            .MaxBy(one => one.Item2);
        var uncorrected = peak with { PValue = Significance.OfT(evidence, logPower.Rows - 1) };
        return uncorrected.CorrectedFor(tried);
    }

    /// <summary>As one of so many tests.</summary>
    public SpectralPeak CorrectedFor(int tests) => this with { PValue = Significance.Bonferroni(PValue, tests) };

    /// <summary>The straight line on log-log axes through two bins of a spectrum, at a third.</summary>
    public static double Background(ReadOnlySpan<double> logPower, double[] frequencies, int low, int high, int bin) =>
        double.Lerp(
            logPower[low],
            logPower[high],
            Math.Log(frequencies[bin] / frequencies[low]) / Math.Log(frequencies[high] / frequencies[low])
        );

    private static IEnumerable<(int Low, int High)> Flanks(double[] frequencies, int bin)
    {
        var first = Array.FindIndex(frequencies, frequency => frequency > 0);
        if (bin <= first || bin == frequencies.Length - 1)
        {
            return [];
        }

        var lows = Widths
            .Select(width => Math.Clamp(Nearest(frequencies, frequencies[bin] / width), first, bin - 1))
            .Distinct();
        var highs = Widths
            .Select(width => Math.Max(Nearest(frequencies, frequencies[bin] * width), bin + 1))
            .Distinct();
        return lows.SelectMany(low => highs.Select(high => (low, high)));
    }

    private static int Nearest(double[] frequencies, double wanted)
    {
        var found = Array.BinarySearch(frequencies, wanted);
        var above = Math.Clamp(found < 0 ? ~found : found, 1, frequencies.Length - 1);
        return frequencies[above] - wanted < wanted - frequencies[above - 1] ? above : above - 1;
    }

    /// <summary>The peak, and the least of its three t values.</summary>
    private static (SpectralPeak Peak, double Evidence) Judge(
        Matrix logPower,
        double[] frequencies,
        int low,
        int bin,
        int high
    )
    {
        var rise = new RunningStatistics();
        var fall = new RunningStatistics();
        var prominence = new RunningStatistics();
        for (var unit = 0; unit < logPower.Rows; unit++)
        {
            var spectrum = logPower.Row(unit);
            rise.Push(spectrum[bin] - spectrum[low]);
            fall.Push(spectrum[bin] - spectrum[high]);
            prominence.Push(spectrum[bin] - Background(spectrum, frequencies, low, high, bin));
        }

        var aboveFlanks = Math.Min(StudentTest.OfMean(rise).T, StudentTest.OfMean(fall).T);
        var evidence = Math.Min(aboveFlanks, StudentTest.OfMean(prominence, against: LeastProminence).T);
        return (
            new SpectralPeak(frequencies[bin], Math.Pow(10, prominence.Mean), 1),
            double.IsNaN(evidence) ? double.NegativeInfinity : evidence
        );
    }
}
