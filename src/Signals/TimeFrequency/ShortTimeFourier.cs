using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// One-sided power density of frames with their means removed, averaged over tapers: the STFT with one Hamming window,
/// the multitaper estimate with Slepian sequences. It takes the cheapest of one matrix product, for a narrow band; two
/// rounds of them, where the bins are those of a DFT whose length has factors; and the chirp transform, which is always
/// possible.
/// </summary>
internal sealed class ShortTimeFourier : IPowerTransform
{
    private const int FramesAtOnce = 96;

    // A butterfly's flop takes about this many times as long as one in the product kernel.
    private const double FftSlowness = 12;

    // And moving one number to another row as long as this many.
    private const double TransposeFlops = 40;

    // An FFT of n points takes this many times n log₂ n flops.
    private const double FftFlops = 5;
    private const int LongestPeriod = 1 << 20;

    [ThreadStatic]
    private static AlignedBuffer<double>? foldedFrames;

    [ThreadStatic]
    private static AlignedBuffer<double>? products;

    private readonly double[][] tapers;
    private readonly double[] cycles;
    private readonly double[] gains;
    private readonly double[] ones;
    private readonly (Strided<double> Even, Strided<double> Odd)? bases;
    private readonly TwoStageFourier? twoStage;
    private readonly ConcurrentBag<ChirpZ> idle = [];

    /// <param name="frequencies">Evenly spaced multiples of their spacing.</param>
    public ShortTimeFourier(double rate, double[] frequencies, double[][] tapers)
    {
        this.tapers = tapers;
        Length = tapers[0].Length;
        cycles = [.. frequencies.Select(frequency => frequency / rate)];

        // A bin also takes the power of its negative frequency, which 0 Hz and the Nyquist frequency lack.
        gains = [.. cycles.Select(cycle => (cycle is 0 or > 0.5 - 1e-12 ? 1 : 2) / rate / tapers.Length)];
        ones = [.. Enumerable.Repeat(1.0, Length)];

        // The cost of a frame by each method, in flops of the product kernel.
        var period = Math.Round(1 / Spacing, 6);
        var chirpPoints = 2.0 * ChirpZ.Size(Length, cycles.Length);
        var direct = 2.0 * Length * cycles.Length;
        var chirp = FftSlowness * FftFlops * chirpPoints * Math.Log2(chirpPoints);
        var staged =
            double.IsInteger(period) && period is > 1 and < LongestPeriod
                ? TwoStageFourier.BestSplit((int)period, Length, cycles.Length).Flops
                    + TransposeFlops * (Length + cycles.Length)
                : double.PositiveInfinity;
        if (cycles.Length < 2 || direct <= Math.Min(staged, chirp))
        {
            bases = (Basis(0), Basis(1));
        }
        else if (staged <= chirp)
        {
            twoStage = new TwoStageFourier(
                (int)period,
                [.. cycles.Select(cycle => (long)Math.Round(cycle * period))],
                gains,
                tapers
            );
        }
    }

    public int Length { get; }

    private double Spacing => (cycles[^1] - cycles[0]) / (cycles.Length - 1);

    public void Power(Memory<double> signal, int step, Strided<double> power)
    {
        var atOnce = twoStage is null ? FramesAtOnce : TwoStageFourier.FramesAtOnce;
        for (var first = 0; first < power.Rows; first += atOnce)
        {
            var rows = power.SliceRows(first, Math.Min(atOnce, power.Rows - first));
            var samples = signal.Span[(first * step)..];
            if (bases is not null)
            {
                ByProduct(samples, step, rows);
            }
            else if (twoStage is not null)
            {
                twoStage.Power(SideBySide(samples, step, rows.Rows), rows);
            }
            else
            {
                ByChirp(samples, step, rows);
            }
        }
    }

    // About the frame's centre each tapered cosine and sine is even or odd, so it needs only half of the folded frame.
    private Strided<double> Basis(int parity)
    {
        var columns = tapers.Length * cycles.Length;
        var basis = new AlignedBuffer<double>().Reserve((Length + 1) / 2, WholeVectors.RoundUp(columns));
        basis.Values.Span.Clear();
        for (var i = 0; i < basis.Rows; i++)
        {
            var lag = i - (Length - 1) / 2.0;

            // The middle sample of an odd length is folded onto itself.
            var share = 2 * i + 1 == Length ? 0.5 : 1;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ByProduct(ReadOnlySpan<double> signal, int step, Strided<double> power)
    {
        var (evenBasis, oddBasis) = bases!.Value;
        var frames = power.Rows;
        var half = evenBasis.Rows;
        var folded = (foldedFrames ??= new()).Reserve(2 * frames, half);
        var sums = (products ??= new()).Reserve(2 * frames, evenBasis.Columns);
        for (var frame = 0; frame < frames; frame++)
        {
            var samples = signal.Slice(frame * step, Length);
            Fold(samples, Mean(samples), folded.Row(frame), folded.Row(frames + frame));
        }

        Product.Multiply(folded.SliceRows(0, frames), evenBasis, sums.SliceRows(0, frames));
        Product.Multiply(folded.SliceRows(frames, frames), oddBasis, sums.SliceRows(frames, frames));
        for (var frame = 0; frame < frames; frame++)
        {
            var row = power.Row(frame);
            row.Clear();
            for (var taper = 0; taper < tapers.Length; taper++)
            {
                Squares.Add(
                    sums.Row(frame)[(taper * cycles.Length)..],
                    sums.Row(frames + frame)[(taper * cycles.Length)..],
                    row
                );
            }
        }
    }

    /// <summary>The sums and differences of the samples that lie opposite each other, without their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fold(ReadOnlySpan<double> samples, double mean, Span<double> even, Span<double> odd)
    {
        samples[^odd.Length..].CopyTo(odd);
        odd.Reverse();
        var i = 0;
        for (; i + Vector<double>.Count <= odd.Length; i += Vector<double>.Count)
        {
            Vector<double> early = new(samples[i..]);
            Vector<double> late = new(odd[i..]);
            (early + late - new Vector<double>(2 * mean)).CopyTo(even[i..]);
            (early - late).CopyTo(odd[i..]);
        }

        for (; i < odd.Length; i++)
        {
            even[i] = samples[i] + odd[i] - 2 * mean;
            odd[i] = samples[i] - odd[i];
        }
    }

    /// <summary>Sample x frame, without each frame's mean. The last frame is repeated up to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Strided<double> SideBySide(ReadOnlySpan<double> signal, int step, int count)
    {
        var frames = (foldedFrames ??= new()).Reserve(Length, WholeVectors.RoundUp(count));
        var values = frames.Values.Span;
        for (var frame = 0; frame < frames.Columns; frame++)
        {
            var samples = signal.Slice(Math.Min(frame, count - 1) * step, Length);
            var mean = Mean(samples);
            for (int i = 0, at = frame; i < samples.Length; i++, at += frames.RowStride)
            {
                values[at] = samples[i] - mean;
            }
        }

        return frames;
    }

    private void ByChirp(ReadOnlySpan<double> signal, int step, Strided<double> power)
    {
        var chirp = idle.TryTake(out var kept) ? kept : new ChirpZ(Length, cycles[0], Spacing, cycles.Length);
        var values = new Complex[Math.Max(Length, cycles.Length)];
        for (var frame = 0; frame < power.Rows; frame++)
        {
            var samples = signal.Slice(frame * step, Length);
            var mean = Mean(samples);
            var row = power.Row(frame);
            row.Clear();
            foreach (var taper in tapers)
            {
                for (var i = 0; i < Length; i++)
                {
                    values[i] = (samples[i] - mean) * taper[i];
                }

                chirp.Transform(values, values);
                for (var bin = 0; bin < row.Length; bin++)
                {
                    var value = values[bin];
                    row[bin] += gains[bin] * (value.Real * value.Real + value.Imaginary * value.Imaginary);
                }
            }
        }

        idle.Add(chirp);
    }

    // Exact for a flat frame, which then has no power at all.
    private double Mean(ReadOnlySpan<double> samples) =>
        samples[0] == samples[1] && !samples.ContainsAnyExcept(samples[0])
            ? samples[0]
            : Vectors.Dot<double>(samples, ones) / Length;
}
