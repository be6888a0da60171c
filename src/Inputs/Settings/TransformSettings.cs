using Polyad.Studies;

namespace Polyad.Inputs.Settings;

internal enum TransformMethod
{
    Stft,
    Morlet,
    Multitaper,
    Waveform,
}

internal enum TransformOutput
{
    Power,
    Magnitude,
    Log,
}

/// <summary>
/// The <c>[transform]</c> table of the analyses of power. Each method's defaults are those of the paper that uses it.
/// </summary>
internal sealed record TransformSettings
{
    [Setting(
        "How power is estimated. By default stft for cohort and decompose, morlet for networks and multitaper "
            + "for decode. For decoding, waveform takes the filtered signal itself, and then only step applies.",
        Example = "\"stft\""
    )]
    public TransformMethod? Method { get; init; }

    [Setting(
        "The lowest and highest frequency. By default [4, 13] for stft, [1, 100] for morlet and [10, 200] for "
            + "multitaper, ending at the Nyquist frequency if that is lower.",
        Min = 0,
        Example = "[4, 13]"
    )]
    public Interval? Band { get; init; }

    [Setting(
        "Hertz between frequencies. By default 0.2 for stft, 1 for morlet and 2 for multitaper.",
        Above = 0,
        Example = "0.2"
    )]
    public double? Resolution { get; init; }

    [Setting("A frame's length. By default 3 for stft and 0.2 for multitaper.", Above = 0, Example = "3.0")]
    public double? Window { get; init; }

    [Setting(
        "Seconds between frames. By default 1 for stft, 0.005 for morlet and 0.01 for multitaper, and at least "
            + "one sample. A waveform is averaged over each step. By default that leaves two values for each cycle "
            + "at the top of preprocess.bandpass, and at least 60 a second; without a bandpass every sample is kept.",
        Above = 0,
        Example = "1.0"
    )]
    public double? Step { get; init; }

    [Setting(
        "For morlet: the wavelet's full width at half its height, at 1 Hz. By default 2.",
        Above = 0,
        Example = "2.0"
    )]
    public double? Fwhm { get; init; }

    [Setting("For multitaper: the number of Slepian tapers. By default 3.", Min = 1, Max = 100, Example = "3")]
    public int? Tapers { get; init; }

    [Setting("Power, its square root, or its logarithm to base 10.")]
    public TransformOutput Output { get; init; }

    [Setting(
        "Undo power's 1/f fall: \"auto\" divides by each subject's own background spectrum, "
            + "and a number multiplies by frequency to that exponent.",
        Min = 0,
        Max = 8
    )]
    public Flattening Flatten { get; init; }

    /// <summary>
    /// With the defaults for a trial that becomes one spectrum: Welch's method over the usual rhythms of the scalp.
    /// </summary>
    public TransformSettings ForSpectra(double trialSeconds, double lowestRate)
    {
        if (Method is TransformMethod.Morlet or TransformMethod.Waveform)
        {
            return this;
        }

        var window = Window ?? Math.Min(1, trialSeconds);
        return this with
        {
            Method = Method ?? TransformMethod.Stft,
            Band = Band ?? new(1, Math.Min(40, lowestRate / 2)),
            Resolution = Resolution ?? 1,
            Window = window,
            Step = Step ?? window / 2,
        };
    }

    /// <summary>With every key that the method uses filled in.</summary>
    /// <param name="lowestRate">
    /// Of all subjects. A default band ends at its Nyquist frequency, so that all get the same one.
    /// </param>
    public TransformSettings WithDefaults(TransformMethod usual, double lowestRate)
    {
        var method = Method ?? usual;
        if (method == TransformMethod.Waveform)
        {
            return this;
        }

        (Interval Band, double Resolution, double? Window, double Step) paper = method switch
        {
            TransformMethod.Stft => (new(4, 13), 0.2, 3, 1),
            TransformMethod.Morlet => (new(1, 100), 1, null, 0.005),
            _ => (new(10, 200), 2, 0.2, 0.01),
        };
        return this with
        {
            Method = method,
            Band = Band ?? paper.Band with { To = Math.Min(paper.Band.To, lowestRate / 2) },
            Resolution = Resolution ?? paper.Resolution,
            Window = Window ?? paper.Window,
            Step = Step ?? (paper.Step * lowestRate < 0.5 ? 1 / lowestRate : paper.Step),
            Fwhm = Fwhm ?? (method == TransformMethod.Morlet ? 2 : null),
            Tapers = Tapers ?? (method == TransformMethod.Multitaper ? 3 : null),
        };
    }
}
