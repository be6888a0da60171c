using Polyad.Inputs.Settings;
using Polyad.Signals.Filters;
using Polyad.Signals.Phase;
using Polyad.Signals.Recordings;
using Polyad.Signals.TimeFrequency;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Inputs.Connectivity;

/// <summary>How phase is taken at one sampling rate.</summary>
/// <param name="Band">Null when the Hilbert transform takes the signals as they are.</param>
/// <param name="Frequencies">Those that phase locking is averaged over; none for the Hilbert transform.</param>
/// <param name="Margin">The samples to read on either side, where the recording has them.</param>
internal sealed record PhaseSpec(
    PhaseMethod Method,
    double Rate,
    Interval? Band,
    double[] Frequencies,
    double Fwhm,
    int Margin
)
{
    private const int MostFrequencies = 500;
    private const int LongestMargin = 1 << 22;

    /// <summary>In hertz: taken where the band starts lower, or none is set.</summary>
    private const double SlowestFrequency = 0.5;

    /// <summary>
    /// Cutting a band-limited signal this many of its slowest cycles away moves its Hilbert phase by about 0.01
    /// radians.
    /// </summary>
    private const double MarginCycles = 8;

    /// <param name="settings">With their defaults.</param>
    /// <param name="span">The samples of a trial or a window.</param>
    public static PhaseSpec Of(PhaseSettings settings, PreprocessSettings preprocess, double rate, int span)
    {
        var method = settings.Method;
        var band = settings.Band;
        if (method != PhaseMethod.Morlet)
        {
            Refusal.IfSet("transform", settings, "applies only to transform.method = \"morlet\"", "fwhm");
        }

        if (band?.To >= rate / 2)
        {
            var limit = Invariant($"signals at {rate} Hz hold only frequencies below {rate / 2} Hz");
            throw Refusal.Of($"transform.band reaches {band.Value.To} Hz, and {limit}", "Lower it.");
        }

        if (method == PhaseMethod.Hilbert)
        {
            Refusal.IfSet(
                "transform",
                settings,
                "does not apply to the Hilbert transform, which gives one phase for the whole band",
                "resolution"
            );

            return new(method, rate, band, [], 0, (int)(MarginCycles * rate / Slowest(band, preprocess)));
        }

        var (from, to) = band
            ?? throw Refusal.Of($"transform.band is missing", "Give the rhythm's frequencies, as in band = [4, 30].");
        if (method == PhaseMethod.RidRihaczek && span > RidRihaczek.LongestSignal)
        {
            var limit = Invariant($"takes at most {RidRihaczek.LongestSignal} samples at a time");
            throw Refusal.Of(
                $"transform.method = \"rid-rihaczek\" {limit}, and a trial or window has {span}",
                "Lower the rate with preprocess.resample, or use \"hilbert\"."
            );
        }

        var resolution = settings.Resolution ?? rate / span;
        if ((to - from) / resolution > MostFrequencies)
        {
            throw Refusal.Of(
                $"transform.band holds more than {MostFrequencies} frequencies {resolution:G4} Hz apart",
                "Narrow it, or raise transform.resolution."
            );
        }

        var grid = FrequencyGrid.Of(from, to, resolution);
        double[] frequencies =
            method == PhaseMethod.Morlet
                ? grid
                : [.. grid.Select(frequency => Math.Round(frequency * span / rate) * rate / span).Distinct()];
        if (frequencies.Length == 0)
        {
            throw Refusal.Of(
                $"transform.band = [{from}, {to}] holds no multiple of the resolution, {resolution:G4} Hz",
                "Widen it."
            );
        }

        var fwhm = settings.Fwhm ?? 0;
        var margin = method == PhaseMethod.Morlet ? Morlet.HalfLength(frequencies[0], fwhm, rate) : 0;
        return margin <= LongestMargin
            ? new(method, rate, band, frequencies, fwhm, margin)
            : throw Refusal.Of(
                $"transform.fwhm = {fwhm} makes the wavelet at {frequencies[0]} Hz last {2 * margin / rate:G4} s",
                "Lower it, or raise transform.band."
            );
    }

    /// <summary>The lowest frequency whose phase matters, in hertz.</summary>
    public static double Slowest(Interval? band, PreprocessSettings preprocess) =>
        Math.Max(SlowestFrequency, (band ?? preprocess.Bandpass)?.From ?? 0);

    public int Bins() => Math.Max(1, Frequencies.Length);

    /// <summary>The signals whose phase is taken. Disposing them disposes the recording.</summary>
    public Recording Narrowed(Recording recording) =>
        Filter() is { } filter ? new FilteredRecording(recording, filter) : recording;

    public IPhaseTransform Create(int length) =>
        Method switch
        {
            PhaseMethod.Hilbert => FilterBankPhase.Hilbert(length),
            PhaseMethod.Morlet => FilterBankPhase.Wavelets(length, Rate, Frequencies, Fwhm),
            _ => new RidRihaczek(
                length,
                [.. Frequencies.Select(frequency => (int)Math.Round(frequency * length / Rate))],
                RidRihaczek.Kernel
            ),
        };

    /// <summary>
    /// Besides the signals: the band's filter, or the distribution's tables and one group of its bins.
    /// </summary>
    public long WorkingBytes(int channels, int span) =>
        sizeof(double)
        * (
            Method == PhaseMethod.RidRihaczek
                ? 4L * span * span + 160L * span * channels
                : 20L * channels * Math.Max(1024, Filter()?.Taps.Length ?? 0)
        );

    /// <param name="samples">The longest unbroken stretch of the signals.</param>
    public IEnumerable<string> Warnings(PreprocessSettings preprocess, long samples)
    {
        if (Band is null && preprocess.Bandpass is null)
        {
            yield return "No band is set, so phase is taken from the signals as they are. "
                + "It has a meaning only if they were filtered before; if not, set transform.band.";
        }

        var length = Filter()?.Taps.Length ?? (Method == PhaseMethod.Morlet ? 2 * Margin : 0);
        if (length > samples)
        {
            yield return Invariant($"The filter for transform.band lasts {length / Rate:0.##} s, ")
                + Invariant($"longer than the {samples / Rate:0.##} s of signal, so edge effects reach every time.");
        }
    }

    public string Describe()
    {
        if (Method == PhaseMethod.Hilbert)
        {
            var filter = Band is var (from, to) ? Invariant($" after a zero-phase filter of {from}–{to} Hz") : "";
            return $"Phase was taken from the Hilbert transform{filter}.";
        }

        var source = Method == PhaseMethod.Morlet ? "Morlet wavelets" : "the RID-Rihaczek distribution";
        return Invariant($"Phase was taken from {source} at {Frequencies.Length} frequencies ")
            + Invariant($"from {Frequencies[0]:G4} to {Frequencies[^1]:G4} Hz, over which phase locking was averaged.");
    }

    /// <summary>The filter before the Hilbert transform, if there is one.</summary>
    public FirFilter? Filter() =>
        Method == PhaseMethod.Hilbert && Band is var (from, to) ? FirFilter.BandPass(Rate, from, to) : null;
}
