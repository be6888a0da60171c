using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Audio;

/// <summary>Key clarity and mode: how well a frame's pitch classes match the 24 key profiles of Gómez (2006).</summary>
internal static class KeyFeatures
{
    private const int PitchClasses = 12;

    // The A above middle C, as a MIDI note and in hertz.
    private const int ConcertNote = 69;
    private const double ConcertPitch = 440;

    /// <summary>
    /// Above the piano's range there are mostly overtones and noise, in far more bins than the notes have.
    /// </summary>
    private const double LowestFrequency = 100;
    private const double HighestFrequency = 5000;

    /// <summary>Bins more than 20 dB below the strongest are left out, for the same reason.</summary>
    private const double WeakestPower = 0.01;

    // csharpier-ignore
    private static readonly double[] Major =
    [
        1.561, .840, 1.193, .759, 1.416, 1.030, .876, 1.536, .842, 1.214, .724, 1.133,
    ];

    // csharpier-ignore
    private static readonly double[] Minor =
    [
        1.622, .803, 1.159, 1.381, .980, 1.049, .860, 1.547, 1.052, 1.018, 1.128, .986,
    ];

    /// <param name="power">The frame's spectrum, from 0 Hz.</param>
    public static (double Clarity, double Mode) Of(ReadOnlySpan<double> power, double binWidth)
    {
        var first = Math.Min(power.Length, (int)Math.Ceiling(LowestFrequency / binWidth));
        var band = power[first..Math.Min(power.Length, (int)(HighestFrequency / binWidth))].ToArray();
        var chroma = new double[PitchClasses];
        var least = WeakestPower * band.DefaultIfEmpty().Max();
        for (var bin = 0; bin < band.Length; bin++)
        {
            if (band[bin] > least)
            {
                var octaves = Math.Log2((first + bin) * binWidth / ConcertPitch);
                var note = (int)Math.Round(ConcertNote + PitchClasses * octaves);
                chroma[note % PitchClasses] += Math.Sqrt(band[bin]);
            }
        }

        var major = BestKey(chroma, Major);
        var minor = BestKey(chroma, Minor);
        return (Math.Max(major, minor), major - minor);
    }

    private static double BestKey(double[] chroma, double[] profile) =>
        Enumerable
            .Range(0, PitchClasses)
            .Max(tonic => Correlation.Pearson([.. chroma[tonic..], .. chroma[..tonic]], profile));
}
