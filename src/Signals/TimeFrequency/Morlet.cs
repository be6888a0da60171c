using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// Morlet power (Li et al. 2019): a Gaussian envelope with σ = fwhm / (f √(8 ln 2)), out to 4σ, scaled so that a
/// sinusoid of amplitude A gives A² at its own frequency. The convolution is direct, as products of overlapping frames
/// with groups of wavelets of about one length, so only the frames that are kept are computed. A frame's time is its
/// middle sample.
/// </summary>
internal sealed class Morlet : IPowerTransform
{
    private const int FramesAtOnce = 96;
    private const int LongWavelet = 256;
    private const int SideBySide = 16;
    private const int SigmasKept = 4;

    [ThreadStatic]
    private static AlignedBuffer<double>? products;

    private readonly List<Group> groups = [];

    /// <param name="frequencies">Ascending, and above 0.</param>
    /// <param name="fwhm">The envelope's full width at half its height at 1 Hz, in seconds.</param>
    public Morlet(double rate, double[] frequencies, double fwhm)
    {
        Length = 2 * HalfLength(frequencies[0], fwhm, rate) + 1;
        for (var first = 0; first < frequencies.Length; first += groups[^1].Count)
        {
            // Long wavelets fill the vectors along time and go in pairs; short ones fill them side by side.
            var length = 2 * HalfLength(frequencies[first], fwhm, rate) + 1;
            var alike = frequencies.Skip(first).Count(frequency => frequency <= 2 * frequencies[first]);
            var alongTime = length >= LongWavelet && alike < SideBySide;
            var count = Math.Min(frequencies.Length - first, alongTime ? 2 : SideBySide);
            var offset = (Length - length) / 2;
            var buffer = new AlignedBuffer<double>();
            var basis = alongTime
                ? buffer.Reserve(2 * count, Math.Min(WholeVectors.RoundUp(length), Length - offset)).Transposed
                : buffer.Reserve(length, WholeVectors.RoundUp(2 * count));
            var values = basis.Values.Span;
            values.Clear();
            for (var index = 0; index < count; index++)
            {
                var taps = Taps(frequencies[first + index], fwhm, rate);
                for (var i = 0; i < taps.Length; i++)
                {
                    var at = ((length - taps.Length) / 2 + i) * basis.RowStride + index * basis.ColumnStride;
                    values[at] = taps[i].Real;
                    values[at + basis.Columns / 2 * basis.ColumnStride] = taps[i].Imaginary;
                }
            }

            groups.Add(new Group(first, count, offset, basis));
        }
    }

    public int Length { get; }

    public static int HalfLength(double frequency, double fwhm, double rate) =>
        (int)Math.Min(int.MaxValue / 4, SigmasKept * Sigma(frequency, fwhm) * rate);

    /// <summary>
    /// The wavelet about its middle tap. Convolved with A cos(2πft + φ), it gives A exp(i(2πft + φ)).
    /// </summary>
    public static Complex[] Taps(double frequency, double fwhm, double rate)
    {
        var half = HalfLength(frequency, fwhm, rate);
        var sigma = Sigma(frequency, fwhm) * rate;
        double[] envelope =
        [
            .. Enumerable.Range(-half, 2 * half + 1).Select(i => Math.Exp(-0.5 * Math.Pow(i / sigma, 2))),
        ];
        var gain = 2 / envelope.Sum();
        return
        [
            .. envelope.Select(
                (height, i) => Complex.FromPolarCoordinates(gain * height, 2 * Math.PI * frequency * (i - half) / rate)
            ),
        ];
    }

    public void Power(Memory<double> signal, int step, Strided<double> power)
    {
        for (var first = 0; first < power.Rows; first += FramesAtOnce)
        {
            var rows = power.SliceRows(first, Math.Min(FramesAtOnce, power.Rows - first));
            for (var frame = 0; frame < rows.Rows; frame++)
            {
                rows.Row(frame).Clear();
            }

            foreach (var group in groups)
            {
                var sums = (products ??= new()).Reserve(rows.Rows, group.Basis.Columns);
                Product.Multiply(
                    new Strided<double>(signal[(first * step + group.Offset)..], rows.Rows, group.Basis.Rows, step),
                    group.Basis,
                    sums
                );
                Span<double> target = rows.Values.Span[group.First..];
                Span<double> source = sums.Values.Span;
                for (var frame = 0; frame < rows.Rows; frame++)
                {
                    var parts = source.Slice(frame * sums.RowStride, sums.Columns);
                    Squares.Add(parts, parts[(sums.Columns / 2)..], target.Slice(frame * rows.RowStride, group.Count));
                }
            }
        }
    }

    private static double Sigma(double frequency, double fwhm) => fwhm / (frequency * Math.Sqrt(8 * Math.Log(2)));

    /// <param name="Offset">Where its wavelets begin within a frame.</param>
    /// <param name="Basis">Lag x (real parts, then imaginary parts).</param>
    private sealed record Group(int First, int Count, int Offset, Strided<double> Basis);
}
