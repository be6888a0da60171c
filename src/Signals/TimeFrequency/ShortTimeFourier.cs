using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// One-sided power density of frames with their means removed, averaged over tapers: the STFT with one Hamming window, the
/// multitaper estimate with Slepian sequences. A narrow band is a matrix product and a wide one an FFT, whichever costs less.
/// </summary>
internal sealed class ShortTimeFourier : IPowerTransform
{
    private const int FramesAtOnce = 96;

    // A butterfly's flop takes about this many times as long as one in the product kernel.
    private const double FftSlowness = 6;

    [ThreadStatic]
    private static AlignedBuffer<double>? foldedFrames, products;

    private readonly double[][] tapers;
    private readonly double[] cycles, gains, ones;
    private readonly (Strided<double> Even, Strided<double> Odd)? bases;
    private readonly int exactSize;
    private readonly ConcurrentBag<FrameFft> idle = [];

    /// <param name="frequencies">Evenly spaced multiples of their spacing.</param>
    public ShortTimeFourier(double rate, double[] frequencies, double[][] tapers)
    {
        (this.tapers, Length) = (tapers, tapers[0].Length);
        cycles = [.. frequencies.Select(frequency => frequency / rate)];
        gains = [.. cycles.Select(cycle => (cycle is 0 or > 0.5 - 1e-12 ? 1 : 2) / rate / tapers.Length)];
        ones = [.. Enumerable.Repeat(1.0, Length)];
        var period = Math.Round(1 / Spacing, 6);
        exactSize = double.IsPow2(period) && period >= Length && period < 1 << 24 ? (int)period : 0;
        var points = exactSize > 0 ? exactSize / 2.0 : 2.0 * ChirpZ.Size(Length, cycles.Length);
        if (2.0 * Length * cycles.Length < FftSlowness * 5 * points * Math.Log2(points) || cycles.Length < 2)
        {
            bases = (Basis(0), Basis(1));
        }
    }

    public int Length { get; }

    private double Spacing => (cycles[^1] - cycles[0]) / (cycles.Length - 1);

    public void Power(Memory<double> signal, int step, Strided<double> power)
    {
        if (bases is null)
        {
            var fft = idle.TryTake(out var kept) ? kept : new FrameFft(this);
            for (var frame = 0; frame < power.Rows; frame++)
            {
                fft.Power(signal.Span.Slice(frame * step, Length), power.Row(frame));
            }

            idle.Add(fft);
            return;
        }

        for (var first = 0; first < power.Rows; first += FramesAtOnce)
        {
            ByProduct(signal.Span[(first * step)..], step, power.SliceRows(first, Math.Min(FramesAtOnce, power.Rows - first)));
        }
    }

    // About the frame's centre each tapered cosine and sine is even or odd, so it needs only half of the folded frame.
    private Strided<double> Basis(int parity)
    {
        var columns = tapers.Length * cycles.Length;
        var basis = new AlignedBuffer<double>().Reserve((Length + 1) / 2, (columns + 7) / 8 * 8);
        basis.Values.Span.Clear();
        for (var i = 0; i < basis.Rows; i++)
        {
            var (lag, share) = (i - (Length - 1) / 2.0, 2 * i + 1 == Length ? 0.5 : 1);
            for (var bin = 0; bin < cycles.Length; bin++)
            {
                var (sine, cosine) = double.SinCosPi(2 * cycles[bin] * lag);
                for (var taper = 0; taper < tapers.Length; taper++)
                {
                    var wave = taper % 2 == parity ? cosine : sine;
                    basis.Row(i)[taper * cycles.Length + bin] = share * Math.Sqrt(gains[bin]) * tapers[taper][i] * wave;
                }
            }
        }

        return basis;
    }

    private void ByProduct(ReadOnlySpan<double> signal, int step, Strided<double> power)
    {
        var (evenBasis, oddBasis) = bases!.Value;
        var (frames, half) = (power.Rows, evenBasis.Rows);
        var (folded, sums) = ((foldedFrames ??= new()).Reserve(2 * frames, half), (products ??= new()).Reserve(2 * frames, evenBasis.Columns));
        for (var frame = 0; frame < frames; frame++)
        {
            var samples = signal.Slice(frame * step, Length);
            Span<double> even = folded.Row(frame), odd = folded.Row(frames + frame);
            samples[^half..].CopyTo(odd);
            odd.Reverse();
            TensorPrimitives.Add(samples[..half], odd, even);
            TensorPrimitives.Subtract(even, 2 * Mean(samples), even);
            TensorPrimitives.Subtract(samples[..half], odd, odd);
        }

        Product.Multiply(folded.SliceRows(0, frames), evenBasis, sums.SliceRows(0, frames));
        Product.Multiply(folded.SliceRows(frames, frames), oddBasis, sums.SliceRows(frames, frames));
        for (var frame = 0; frame < frames; frame++)
        {
            var row = power.Row(frame);
            row.Clear();
            for (var taper = 0; taper < tapers.Length; taper++)
            {
                Squares.Add(sums.Row(frame)[(taper * cycles.Length)..], sums.Row(frames + frame)[(taper * cycles.Length)..], row);
            }
        }
    }

    // Exact for a flat frame, which then has no power at all.
    private double Mean(ReadOnlySpan<double> samples) =>
        samples[0] == samples[1] && !samples.ContainsAnyExcept(samples[0]) ? samples[0] : Vectors.Dot<double>(samples, ones) / Length;

    /// <summary>One thread's transforms and buffers.</summary>
    private sealed class FrameFft(ShortTimeFourier owner)
    {
        private readonly RealFourierTransform? exact = owner.exactSize > 0 ? new(owner.exactSize) : null;
        private readonly ChirpZ? chirp = owner.exactSize > 0 ? null : new(owner.Length, owner.cycles[0], owner.Spacing, owner.cycles.Length);
        private readonly double[] tapered = new double[Math.Max(owner.Length, owner.exactSize + 2)];
        private readonly Complex[] complex = new Complex[Math.Max(owner.Length, owner.cycles.Length)];

        public void Power(ReadOnlySpan<double> samples, Span<double> power)
        {
            var mean = owner.Mean(samples);
            power.Clear();
            foreach (var taper in owner.tapers)
            {
                TensorPrimitives.AddMultiply(samples, -mean, taper, tapered.AsSpan(0, samples.Length));
                var bins = Spectrum(samples.Length);
                for (var bin = 0; bin < power.Length; bin++)
                {
                    power[bin] += owner.gains[bin] * (bins[bin].Real * bins[bin].Real + bins[bin].Imaginary * bins[bin].Imaginary);
                }
            }
        }

        private Span<Complex> Spectrum(int length)
        {
            if (exact is not null)
            {
                tapered.AsSpan(length).Clear();
                return exact.Forward(tapered)[(int)Math.Round(owner.cycles[0] * exact.Length)..];
            }

            for (var i = 0; i < length; i++)
            {
                complex[i] = tapered[i];
            }

            chirp!.Transform(complex, complex);
            return complex;
        }
    }
}
