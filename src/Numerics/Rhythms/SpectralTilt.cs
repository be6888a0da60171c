using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rhythms;

/// <summary>
/// Power falls about as 1/f, so a plain fit spends its components on the slowest waves, where most artefacts lie. The
/// search for rhythms sees power times frequency. Steeper tilts bring out muscle.
/// </summary>
internal static class SpectralTilt
{
    /// <summary>What each frequency's magnitude is multiplied by.</summary>
    public static double[] Gains(double[] frequencies) =>
        [.. frequencies.Select(frequency => Math.Sqrt(Math.Max(frequency, 1)))];

    /// <param name="spectra">Frequency x component, of magnitudes.</param>
    public static Matrix Apply(Matrix spectra, double[]? frequencies) => Scaled(spectra, frequencies, exponent: 1);

    public static Matrix Undo(Matrix spectra, double[]? frequencies) => Scaled(spectra, frequencies, exponent: -1);

    /// <summary>The columns keep a length of 1. Bins without frequencies are not tilted.</summary>
    private static Matrix Scaled(Matrix spectra, double[]? frequencies, int exponent)
    {
        if (frequencies is null)
        {
            return spectra;
        }

        var gains = Gains(frequencies);
        return Matrix.FromColumns([
            .. Enumerable
                .Range(0, spectra.Columns)
                .Select(component =>
                {
                    double[] column =
                    [
                        .. spectra.Column(component).Zip(gains, (value, gain) => value * Math.Pow(gain, exponent)),
                    ];
                    Vectors.Normalize(column);
                    return column;
                }),
        ]);
    }
}
