using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using MathNet.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Threading;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Audio;

/// <summary>
/// The five long-term features of Wang et al. (2020), after the definitions of MIRtoolbox, in 3 s frames every second.
/// </summary>
internal static class MusicalFeatures
{
    public const int FrameSeconds = 3;

    /// <summary>The least sampling rate that leaves a few octaves of notes.</summary>
    public const double LeastRate = 4000;

    private const double ShortSeconds = 0.023;
    private const int FramesAtOnce = 16;
    private const int ShortSpectra = FrameSeconds * RhythmFeatures.SpectraPerSecond;

    public static IReadOnlyList<string> Names { get; } =
    ["fluctuation_centroid", "fluctuation_entropy", "key_clarity", "mode", "pulse_clarity"];

    /// <summary>The centre of each frame, in seconds.</summary>
    public static double[] Times(Recording audio) =>
        [
            .. Enumerable
                .Range(0, Math.Max(0, (int)(audio.Samples / audio.Rate) - FrameSeconds + 1))
                .Select(frame => frame + FrameSeconds / 2.0),
        ];

    /// <summary>Frames x features, of the sum of the channels.</summary>
    public static Matrix Of(Recording audio)
    {
        var features = new Matrix(Times(audio).Length, Names.Count);
        Parallelism.For((features.Rows + FramesAtOnce - 1) / FramesAtOnce, part =>
        {
            var whole = new PowerSpectrum((int)(FrameSeconds * audio.Rate));
            var brief = new PowerSpectrum((int)Math.Round(ShortSeconds * audio.Rate));
            var rhythm = new RhythmFeatures(brief.Bins, audio.Rate / brief.Points, ShortSpectra);
            var spectrum = new double[whole.Bins];
            var spectra = new Matrix(ShortSpectra, brief.Bins);
            for (var frame = part * FramesAtOnce; frame < Math.Min(features.Rows, (part + 1) * FramesAtOnce); frame++)
            {
                var samples = Mix(audio, (long)(frame * audio.Rate), whole.Length);
                whole.Compute(samples, spectrum);
                for (var step = 0; step < ShortSpectra; step++)
                {
                    var start = Math.Min(
                        (int)(step * audio.Rate / RhythmFeatures.SpectraPerSecond),
                        whole.Length - brief.Length
                    );
                    brief.Compute(samples.AsSpan(start), spectra.Row(step));
                }

                var key = KeyFeatures.Of(spectrum, audio.Rate / whole.Points);
                var fluctuation = rhythm.Fluctuation(spectra);
                double[] values =
                [
                    fluctuation.Centroid,
                    fluctuation.Entropy,
                    key.Clarity,
                    key.Mode,
                    RhythmFeatures.PulseClarity(spectra),
                ];
                values.CopyTo(features.Row(frame));
            }
        });
        return features;
    }

    private static double[] Mix(Recording audio, long start, int count)
    {
        var mix = new double[count];
        var channels = new double[audio.Channels.Count * count];
        audio.Read([.. Enumerable.Range(0, audio.Channels.Count)], start, count, channels);
        for (var channel = 0; channel < audio.Channels.Count; channel++)
        {
            TensorPrimitives.Add<double>(mix, channels.AsSpan(channel * count, count), mix);
        }

        return mix;
    }

    /// <summary>Under a Hann window, padded to a power of two.</summary>
    private sealed class PowerSpectrum
    {
        private readonly double[] window;
        private readonly double[] buffer;
        private readonly RealFourierTransform transform;

        public PowerSpectrum(int length)
        {
            window = Window.Hann(length);
            Points = (int)BitOperations.RoundUpToPowerOf2((uint)length);
            transform = new RealFourierTransform(Points);
            buffer = new double[Points + 2];
        }

        public int Length => window.Length;

        public int Points { get; }

        public int Bins => Points / 2 + 1;

        public void Compute(ReadOnlySpan<double> samples, Span<double> power)
        {
            TensorPrimitives.Multiply(samples[..Length], window, buffer);
            buffer.AsSpan(Length).Clear();
            var spectrum = transform.Forward(buffer);
            for (var bin = 0; bin < power.Length; bin++)
            {
                power[bin] =
                    spectrum[bin].Real * spectrum[bin].Real + spectrum[bin].Imaginary * spectrum[bin].Imaginary;
            }
        }
    }
}
