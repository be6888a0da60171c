using System.Numerics.Tensors;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Kernels;
using Polyad.Signals.TimeFrequency;
using Polyad.Studies;
using static System.FormattableString;

namespace Polyad.Inputs.Tensors;

/// <summary>The <c>[transform]</c> table with its defaults filled in, at one sampling rate.</summary>
/// <param name="Span">
/// The samples that must exist for a frame: its window, or 1 for wavelets, which may reach past the ends.
/// </param>
/// <param name="Step">Samples between frames.</param>
internal sealed record PowerSpec(
    TransformMethod Method,
    double Rate,
    double[] Frequencies,
    int Span,
    int Step,
    double Fwhm,
    int Tapers,
    TransformOutput Output,
    Flattening Flatten
)
{
    private const int MostFrequencies = 100_000;
    private const int LongestWavelet = 1 << 22;

    /// <summary>What "auto" divides each frequency's power by, once that has been measured.</summary>
    public double[] Background { get; init; } = [];

    /// <param name="settings">With their defaults.</param>
    public static PowerSpec Of(TensorRequest request, TransformSettings settings, SubjectRecordings subject)
    {
        var method = settings.Method!.Value;
        if (method == TransformMethod.Waveform)
        {
            return Waveform.SpecOf(request, settings, subject.Rate);
        }

        var band = settings.Band!.Value;
        var resolution = settings.Resolution!.Value;
        var rate = subject.Rate;
        string[] unused = method switch
        {
            TransformMethod.Stft => ["fwhm", "tapers"],
            TransformMethod.Morlet => ["window", "tapers"],
            _ => ["fwhm"],
        };
        Refusal.IfSet(
            "transform",
            settings,
            $"does not apply to the method {method.ToString().ToLowerInvariant()}",
            unused
        );
        if (request.Nonnegative && settings.Output == TransformOutput.Log)
        {
            throw Refusal.Of(
                $"transform.output = \"log\" gives negative values, and this decomposition is nonnegative",
                "Use \"power\" or \"magnitude\"."
            );
        }

        var source = request.Preprocess.Resample is null ? subject.Runs[0].Path : "the resampled signals";
        if (band.To > rate / 2)
        {
            throw Refusal.Of(
                $"transform.band reaches {band.To} Hz, above the Nyquist frequency of {source}, {rate / 2} Hz",
                "Choose a lower band."
            );
        }

        var tooMany = (band.To - band.From) / resolution > MostFrequencies;
        var grid = tooMany ? [] : FrequencyGrid.Of(band.From, band.To, resolution);
        double[] frequencies = [.. grid.Where(frequency => frequency > 0 || method != TransformMethod.Morlet)];
        if (frequencies.Length == 0)
        {
            var wanted = Invariant($"1 to {MostFrequencies} frequencies from {band.From} to {band.To} Hz");
            throw Refusal.Of(
                $"transform.resolution = {resolution} does not give {wanted}",
                "The frequencies are its multiples within transform.band."
            );
        }

        if (settings.Step * rate < 0.5)
        {
            throw Refusal.Of(
                $"transform.step = {settings.Step} is shorter than a sample of {source}, at {rate} Hz",
                "Give it in seconds."
            );
        }

        var span = Samples(settings.Window ?? 0);
        var hop = Samples(settings.Step!.Value);
        var fwhm = settings.Fwhm ?? 0;
        var tapers = settings.Tapers ?? 0;
        return new PowerSpec(
            method,
            rate,
            frequencies,
            span,
            hop,
            fwhm,
            tapers,
            settings.Output,
            settings.Flatten
        ).Checked();

        int Samples(double seconds) => (int)Math.Clamp(Math.Round(seconds * rate), 1, int.MaxValue / 4);
    }

    /// <summary>The samples that a frame reads to either side of its span.</summary>
    public int Margin() => Method == TransformMethod.Morlet ? Morlet.HalfLength(Frequencies[0], Fwhm, Rate) : 0;

    /// <summary>The samples that so many consecutive frames read.</summary>
    public int Reach(int frames) => (frames - 1) * Step + Span + 2 * Margin();

    public long FramesIn(long samples) => samples < Span ? 0 : (samples - Span) / Step + 1;

    /// <summary>The time of a frame's centre, given the offset of its span from a sample at time 0.</summary>
    public double TimeOf(long offset)
    {
        var centre = Method switch
        {
            TransformMethod.Morlet => 0,
            TransformMethod.Waveform => (Span - 1) / 2.0,
            _ => Span / 2.0,
        };
        return (offset + centre) / Rate;
    }

    /// <summary>
    /// Fills frame x frequency from a signal that starts with the first frame's margin. The logarithm of no power is
    /// NaN.
    /// </summary>
    public Action<Memory<double>, Strided<double>> Create()
    {
        if (Method == TransformMethod.Waveform)
        {
            return (signal, frames) => Waveform.Fill(signal.Span, Step, frames);
        }

        IPowerTransform transform = Method switch
        {
            TransformMethod.Stft => new ShortTimeFourier(Rate, Frequencies, Signals.TimeFrequency.Tapers.Hamming(Span)),
            TransformMethod.Morlet => new Morlet(Rate, Frequencies, Fwhm),
            _ => new ShortTimeFourier(Rate, Frequencies, Signals.TimeFrequency.Tapers.Slepian(Span, Tapers)),
        };
        var gains = Flatten.Gains(Frequencies, Background);
        return (signal, power) =>
        {
            transform.Power(signal, Step, power);
            for (var frame = 0; frame < power.Rows && Flatten != 0; frame++)
            {
                TensorPrimitives.Multiply(power.Row(frame), gains, power.Row(frame));
            }

            var values = power.Values.Span[..(power.Rows * power.Columns)];
            if (Output == TransformOutput.Magnitude)
            {
                TensorPrimitives.Sqrt(values, values);
            }
            else if (Output == TransformOutput.Log)
            {
                values.Replace(0, double.NaN);
                TensorPrimitives.Log(values, values);
                TensorPrimitives.Divide(values, Math.Log(10), values);
            }
        };
    }

    public string Describe()
    {
        if (Method == TransformMethod.Waveform)
        {
            return Step == 1
                ? "The waveform itself was used."
                : Invariant($"The waveform was averaged over steps of {Step / Rate:G4} s.");
        }

        var estimate = Method switch
        {
            TransformMethod.Stft => Invariant($"Power density was estimated in Hamming windows of {Span / Rate:G4} s"),
            TransformMethod.Morlet => Invariant(
                $"Power was estimated with Morlet wavelets ({Fwhm:G4} s wide at half height at 1 Hz)"
            ),
            _ => Invariant(
                $"Power density was estimated with {Tapers} Slepian tapers in windows of {Span / Rate:G4} s"
            ),
        };
        var grid = Invariant($"at {Frequencies.Length} frequencies from {Frequencies[0]} to {Frequencies[^1]} Hz");
        var flattened = Flatten switch
        {
            { IsAuto: true } => ", and divided by the recording's background spectrum",
            { Exponent: 0 } => "",
            _ => Invariant($", and multiplied by frequency to the power {Flatten.Exponent}"),
        };
        var output = Output switch
        {
            TransformOutput.Magnitude => "; its square root was used",
            TransformOutput.Log => "; its logarithm was used",
            _ => "",
        };
        return Invariant($"{estimate}, every {Step / Rate:G4} s, {grid}{flattened}{output}.");
    }

    private PowerSpec Checked()
    {
        if (Method == TransformMethod.Morlet)
        {
            return Morlet.HalfLength(Frequencies[^1], Fwhm, Rate) >= 1 && Margin() < LongestWavelet
                ? this
                : throw Refusal.Of(
                    $"transform.fwhm = {Fwhm} makes wavelets too short or too long for {Rate} Hz",
                    "It is the width in seconds at 1 Hz, usually 1 to 4."
                );
        }

        var least = Method == TransformMethod.Stft ? 3 : Tapers + 2;
        return Span >= least
            ? this
            : throw Refusal.Of(
                $"transform.window holds fewer than {least} samples at {Rate} Hz",
                "Give a longer one, in seconds."
            );
    }
}
