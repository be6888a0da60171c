using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Audio;

/// <summary>
/// Fluctuation (Pampalk et al. 2002) and pulse clarity (Lartillot et al. 2008), from one frame's short spectra.
/// </summary>
internal sealed class RhythmFeatures
{
    public const int SpectraPerSecond = 80;

    private const double FastestFluctuation = 10;
    private const double ShortestBeat = 0.3;
    private const double LongestBeat = 1.5;

    /// <summary>
    /// Levels are cut off 60 dB below the frame's loudest, so that silence is finite and the gain does not matter.
    /// </summary>
    private const double QuietestPower = 1e-6;

    // csharpier-ignore
    private static readonly double[] BarkEdges =
    [
        0, 100, 200, 300, 400, 510, 630, 770, 920, 1080, 1270, 1480, 1720,
        2000, 2320, 2700, 3150, 3700, 4400, 5300, 6400, 7700, 9500, 12000, 15500,
    ];

    /// <summary>
    /// Bands x bins: the outer ear, the grouping into Bark bands and the masking between them, in one matrix.
    /// </summary>
    private readonly Matrix hearing;

    /// <summary>A cosine and a sine over the frame for each rate of fluctuation.</summary>
    private readonly Matrix waves;
    private readonly double[] rates;

    /// <param name="spectra">How many short spectra a frame has.</param>
    public RhythmFeatures(int bins, double binWidth, int spectra)
    {
        var bands = BarkEdges.SkipLast(1).Count(edge => edge < (bins - 1) * binWidth);
        hearing = Matrix.Create(bands, bins, (band, bin) =>
            bin == 0 || bin * binWidth >= BarkEdges[^1]
                ? 0
                : OuterEar(bin * binWidth)
                    * Spreading(band - Array.FindLastIndex(BarkEdges, edge => edge <= bin * binWidth))
        );
        var spacing = (double)SpectraPerSecond / spectra;
        rates = [.. Enumerable.Range(1, (int)(FastestFluctuation / spacing + 1e-9)).Select(cycles => cycles * spacing)];
        waves = Matrix.Create(2 * rates.Length, spectra, (row, step) =>
            double.CosPi(2 * rates[row / 2] * step / SpectraPerSecond - row % 2 / 2.0)
        );
    }

    /// <summary>
    /// The centre of gravity, in hertz, and the relative entropy of how fast the loudness changes. Both are 0 for
    /// silence.
    /// </summary>
    /// <param name="power">Short spectra x bins.</param>
    public (double Centroid, double Entropy) Fluctuation(Matrix power)
    {
        var levels = hearing.TimesTranspose(power);
        var loudest = levels.Values.Max();
        foreach (ref var level in levels.Values.AsSpan())
        {
            level = loudest > 0 ? 10 * Math.Log10(Math.Max(level / loudest, QuietestPower)) : 0;
        }

        var swings = waves.TimesTranspose(levels);
        double[] strength = [.. rates.Select((rate, index) => Salience(rate) * Depth(index))];
        var total = strength.Sum();
        var entropy = -strength.Where(part => part > 0).Sum(part => part / total * Math.Log(part / total));
        return total > 0 ? (Vectors.Dot<double>(rates, strength) / total, entropy / Math.Log(rates.Length)) : (0, 0);

        double Depth(int rate) =>
            Enumerable
                .Range(0, levels.Rows)
                .Sum(band => double.Hypot(swings[2 * rate, band], swings[2 * rate + 1, band]));
    }

    /// <summary>
    /// The highest autocorrelation of the onset curve at the lag of a beat. Onsets are rises of the spectrum's
    /// magnitude.
    /// </summary>
    /// <param name="power">Short spectra x bins.</param>
    public static double PulseClarity(Matrix power)
    {
        var flux = new double[power.Rows - 1];
        var magnitudes = power.Copy();
        TensorPrimitives.Sqrt<double>(magnitudes.Values, magnitudes.Values);
        for (var step = 0; step < flux.Length; step++)
        {
            Span<double> before = magnitudes.Row(step);
            Span<double> now = magnitudes.Row(step + 1);
            for (var bin = 0; bin < now.Length; bin++)
            {
                flux[step] += Math.Max(0, now[bin] - before[bin]);
            }
        }

        var onsets = Correlation.Standardized(flux);
        var shortest = (int)Math.Round(ShortestBeat * SpectraPerSecond);
        var longest = (int)Math.Round(LongestBeat * SpectraPerSecond);
        return Enumerable
            .Range(shortest, longest - shortest + 1)
            .Max(lag => Vectors.Dot<double>(onsets.AsSpan(lag), onsets.AsSpan(..^lag)));
    }

    /// <summary>Fluctuation is heard most strongly at 4 Hz.</summary>
    private static double Salience(double rate) => Math.Min(rate / 4, 1 - 0.05 * (rate - 4));

    /// <summary>Terhardt's (1979) weighting, as a gain in power.</summary>
    private static double OuterEar(double hertz)
    {
        var f = hertz / 1000;
        var decibels = -3.64 * Math.Pow(f, -0.8) + 6.5 * Math.Exp(-0.6 * Math.Pow(f - 3.3, 2)) - 0.001 * Math.Pow(f, 4);
        return Math.Pow(10, decibels / 10);
    }

    /// <summary>How much of a band's power reaches the band that many Bark above it (Schroeder et al. 1979).</summary>
    private static double Spreading(int bark) =>
        Math.Pow(10, (15.81 + 7.5 * (bark + 0.474) - 17.5 * double.Hypot(1, bark + 0.474)) / 10);
}
