using System.Numerics.Tensors;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>The conventional EEG bands. Alpha runs from 8 to 13 Hz, both included.</summary>
internal static class Bands
{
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

    public static double Peak(double[] spectrum, double[] frequencies) =>
        frequencies[TensorPrimitives.IndexOfMax<double>(spectrum)];
}
