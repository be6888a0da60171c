using System.Numerics.Tensors;

namespace Polyad.Signals.TimeFrequency;

/// <summary>The conventional EEG bands. Alpha runs from 8 to 13 Hz, both included.</summary>
internal static class Bands
{
    private const double HighGammaFrom = 70;

    public static IReadOnlyList<string> Names { get; } = ["delta", "theta", "alpha", "beta", "gamma"];

    public static int IndexOf(double hertz) =>
        Math.Round(hertz, 6) switch
        {
            < 4 => 0,
            < 8 => 1,
            <= 13 => 2,
            <= 30 => 3,
            _ => 4,
        };

    /// <summary>With gamma as low or high, as intracranial studies have it.</summary>
    public static string FinerNameOf(double hertz)
    {
        var band = IndexOf(hertz);
        var half = Math.Round(hertz, 6) < HighGammaFrom ? "low" : "high";
        return band < Names.Count - 1 ? Names[band] : $"{half} {Names[band]}";
    }

    public static double Peak(double[] spectrum, double[] frequencies) =>
        frequencies[TensorPrimitives.IndexOfMax<double>(spectrum)];
}
