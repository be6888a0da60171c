namespace Polyad.Numerics.Networks;

/// <summary>Signs that a nonnegative component is an artefact rather than a network.</summary>
internal static class Concentration
{
    /// <summary>Whether half of a time course's power lies in a fiftieth of the time.</summary>
    public static bool IsBurst(double[] course) =>
        course.Length >= 50 && course.OrderDescending().Take(course.Length / 50).Sum() > course.Sum() / 2;

    /// <summary>Whether one of several channels holds nine tenths of a unit column's sum of squares.</summary>
    public static bool IsOneChannel(double[] loadings) => loadings.Length >= 4 && Math.Pow(loadings.Max(), 2) > 0.9;

    /// <summary>Whether a spectrum is greatest at an end of its band, as that of background noise, drift or muscle is.</summary>
    public static bool HasNoPeak(double[] spectrum) => spectrum.Length >= 5 && Math.Max(spectrum[0], spectrum[^1]) >= spectrum.Max();
}
