namespace Polyad.Numerics.Networks;

/// <summary>Where a nonnegative component lies, and the signs that it is an artefact rather than a network.</summary>
internal static class Concentration
{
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

    /// <summary>Whether half of a time course's power lies in a fiftieth of the time.</summary>
    public static bool IsBurst(double[] course) =>
        course.Length >= 50 && course.OrderDescending().Take(course.Length / 50).Sum() > course.Sum() / 2;

    /// <summary>Whether one of several channels holds nine tenths of a unit column's sum of squares.</summary>
    public static bool IsOneChannel(double[] loadings) => loadings.Length >= 4 && Math.Pow(loadings.Max(), 2) > 0.9;

    /// <summary>
    /// Whether a spectrum is greatest at an end of its band, as that of background noise, drift or muscle is.
    /// </summary>
    public static bool HasNoPeak(double[] spectrum) =>
        spectrum.Length >= 5 && Math.Max(spectrum[0], spectrum[^1]) >= spectrum.Max();
}
