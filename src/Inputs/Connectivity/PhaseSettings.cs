using Polyad.Inputs.Settings;
using Polyad.Studies;

namespace Polyad.Inputs.Connectivity;

internal enum PhaseMethod
{
    Hilbert,
    Morlet,
    RidRihaczek,
}

/// <summary>The <c>[transform]</c> table of the analyses of phase locking.</summary>
internal record PhaseSettings
{
    [Setting("How phase is estimated.")]
    public PhaseMethod Method { get; init; }

    [Setting(
        "The rhythm's lowest and highest frequency. For states it is [4, 8] by default, unless hilbert follows "
            + "preprocess.bandpass. Without a band, hilbert takes the signals as they are.",
        Above = 0,
        Example = "[4, 8]"
    )]
    public Interval? Band { get; init; }

    [Setting(
        "Hertz between the frequencies whose phase locking is averaged. "
            + "By default 1 for morlet, and every bin for rid-rihaczek.",
        Above = 0,
        Example = "1.0"
    )]
    public double? Resolution { get; init; }

    [Setting(
        "For morlet: the wavelet's full width at half its height, at 1 Hz. By default 2.",
        Above = 0,
        Example = "2.0"
    )]
    public double? Fwhm { get; init; }

    [Setting(
        "Seconds between networks. By default 1 for seizures, and one sample for states.",
        Above = 0,
        Example = "0.5"
    )]
    public double? Step { get; init; }

    /// <summary>With the defaults that do not depend on the sampling rate.</summary>
    public PhaseSettings WithDefaults(Interval? band, PreprocessSettings preprocess) =>
        this with
        {
            Band = Band ?? (Method == PhaseMethod.Hilbert && preprocess.Bandpass is not null ? null : band),
            Resolution = Resolution ?? (Method == PhaseMethod.Morlet ? 1 : null),
            Fwhm = Fwhm ?? (Method == PhaseMethod.Morlet ? 2 : null),
        };
}

internal sealed record WindowedPhaseSettings : PhaseSettings
{
    [Setting("The seconds over which phase locking is measured.", Above = 0)]
    public double Window { get; init; } = 4;
}
