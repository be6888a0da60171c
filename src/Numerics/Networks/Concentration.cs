namespace Polyad.Numerics.Networks;

/// <summary>Where a nonnegative component lies, and the signs that it is an artefact rather than a network.</summary>
internal static class Concentration
{
    /// <summary>The entry of a unit column above which Li et al. (2019) count a channel as active.</summary>
    public const double ActiveLoading = 0.05;

    private const int FramesPerBurstFrame = 50;
    private const double OneChannelShare = 0.9;
    private const int FewestChannelsToSingleOut = 4;
    private const int FewestFrequenciesForAPeak = 5;
    private const int ChannelsPerFocalChannel = 3;

    /// <summary>A sinusoid's Morlet power is half as wide, in octaves.</summary>
    private const double BroadOctaves = 0.9;

    /// <summary>The channels with at least half of the largest loading, the strongest first.</summary>
    public static int[] Strongest(double[] loadings)
    {
        var half = loadings.Max() / 2;
        return
        [
            .. Enumerable
                .Range(0, loadings.Length)
                .Where(channel => loadings[channel] >= half)
                .OrderByDescending(channel => loadings[channel]),
        ];
    }

    /// <summary>The channels that are active in every one of these unit columns.</summary>
    public static int[] Active(double[][] loadings) =>
        [
            .. Enumerable
                .Range(0, loadings[0].Length)
                .Where(channel => loadings.All(one => one[channel] > ActiveLoading)),
        ];

    /// <summary>Whether half of a time course's power lies in a fiftieth of the time.</summary>
    public static bool IsBurst(double[] course) =>
        course.Length >= FramesPerBurstFrame
        && course.OrderDescending().Take(course.Length / FramesPerBurstFrame).Sum() > course.Sum() / 2;

    /// <summary>Whether one of several channels holds nine tenths of a unit column's sum of squares.</summary>
    public static bool IsOneChannel(double[] loadings) =>
        loadings.Length >= FewestChannelsToSingleOut && Math.Pow(loadings.Max(), 2) > OneChannelShare;

    /// <summary>Whether at most a third of the channels, or one, are among the strongest.</summary>
    public static bool IsFocal(double[] loadings) =>
        Strongest(loadings).Length <= Math.Max(1, loadings.Length / ChannelsPerFocalChannel);

    /// <summary>
    /// Whether a spectrum is greatest at an end of its band, as that of background noise or drift is.
    /// </summary>
    public static bool HasNoPeak(double[] spectrum) =>
        spectrum.Length >= FewestFrequenciesForAPeak && Math.Max(spectrum[0], spectrum[^1]) >= spectrum.Max();

    /// <summary>Whether a spectrum of power stays above half of its maximum for about an octave around it.</summary>
    public static bool IsBroad(double[] power, double[] frequencies)
    {
        var half = power.Max() / 2;
        var peak = Array.IndexOf(power, power.Max());
        var low = Array.FindLastIndex(power, peak, value => value < half) + 1;
        var high = peak + power.Skip(peak + 1).TakeWhile(value => value >= half).Count();
        return Math.Log2(frequencies[high] / frequencies[low]) >= BroadOctaves;
    }
}
