using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Signals.Phase;

/// <summary>
/// The reduced-interference Rihaczek distribution (Aviyente and Mutlu 2011, as used by Mahyari and Aviyente 2014): the
/// two-dimensional transform of the ambiguity function A[m,p] = (1/N) Σn x*[n] x[n+m] exp(2πi pn/N) times a kernel.
/// Only the band's bins are wanted, so it is computed from the spectrum X: C[k,n] = Σp exp(-2πi pn/N) Σj X[j] X*[j+p]
/// ψp[k-j] / N², ψp being the kernel's transform over m. Both sums are matrix products over all channels at once.
/// </summary>
internal sealed class RidRihaczek : IPhaseTransform
{
    /// <summary>Its tables and its time for each bin grow with the square of the length.</summary>
    public const int LongestSignal = 2048;

    private const int BinsAtOnce = 12;
    private const int ShiftsWorthSharing = 64;
    private const double KernelWidth = 1e-6;
    private const double LargestExponent = 50;

    private readonly int[] bins;
    private readonly Matrix cosines;
    private readonly Matrix sines;
    private readonly Matrix smoothing;

    /// <param name="bins">Frequencies in cycles for each <paramref name="length"/> samples.</param>
    /// <param name="kernel">
    /// Of the product of lag and Doppler shift, each running from -1 to 1; it must be even.
    /// </param>
    public RidRihaczek(int length, int[] bins, Func<double, double> kernel)
    {
        Length = length;
        this.bins = bins;
        var turns = Enumerable.Range(0, length).Select(i => double.SinCosPi(2.0 * i / length)).ToArray();
        cosines = Matrix.Create(length, length, (a, b) => turns[a * b % length].CosPi);
        sines = Matrix.Create(length, length, (a, b) => turns[a * b % length].SinPi);
        smoothing = Matrix
            .Create(length, length, (p, m) => kernel(Centred(p) * Centred(m)) / length / length)
            .Times(cosines);

        double Centred(int index) => 2.0 * (2 * index < length ? index : index - length) / length;
    }

    public int Length { get; }

    public int Bins => bins.Length;

    /// <summary>
    /// The paper gives no width; this is the kernel of code credited to its authors. Its far tail is cut, as subnormal
    /// numbers are slow.
    /// </summary>
    public static double Kernel(double product)
    {
        var exponent = Math.Pow(product, 4) / KernelWidth;
        return exponent < LargestExponent ? Math.Exp(-exponent) : 0;
    }

    public IEnumerable<Complex[][]> Coefficients(Matrix signals)
    {
        var samples = signals.Transpose();
        var real = cosines.Times(samples);
        var negatedImaginary = sines.Times(samples);
        foreach (var group in bins.Chunk(BinsAtOnce))
        {
            var smoothed = SmoothedProducts(real, negatedImaginary, group);
            var even = cosines.Times(smoothed);
            var odd = sines.Times(smoothed);
            var channels = signals.Rows;
            for (var first = 0; first < smoothed.Columns; first += 2 * channels)
            {
                yield return [.. Enumerable.Range(first, channels).Select(at => Combine(even, odd, at, at + channels))];
            }
        }
    }

    /// <summary>The outer sum of one channel and bin, from its sums with the cosines and with the sines.</summary>
    private static Complex[] Combine(Matrix even, Matrix odd, int realColumn, int imaginaryColumn)
    {
        var values = new Complex[even.Rows];
        for (var n = 0; n < values.Length; n++)
        {
            var real = even[n, realColumn] + odd[n, imaginaryColumn];
            var imaginary = even[n, imaginaryColumn] - odd[n, realColumn];
            values[n] = new Complex(real, imaginary);
        }

        return values;
    }

    /// <summary>
    /// The inner sum: a row for each p, holding for each bin the channels' real parts and then their imaginary parts.
    /// </summary>
    private Matrix SmoothedProducts(Matrix real, Matrix negatedImaginary, int[] group)
    {
        var channels = real.Columns;
        var result = new Matrix(Length, group.Length * 2 * channels);

        // Two periods in a row make every circular shift a slice.
        double[] twiceReal = [.. real.Values, .. real.Values];
        double[] twiceNegated = [.. negatedImaginary.Values, .. negatedImaginary.Values];
        double[] imaginary = [.. negatedImaginary.Values.Select(value => -value)];
        Parallelism.ForRanges(Length, ShiftsWorthSharing, (first, last) =>
        {
            var weights = new Matrix(group.Length, Length);
            var part = new Matrix(Length, channels);
            for (var p = first; p < last; p++)
            {
                for (var k = 0; k < group.Length; k++)
                {
                    smoothing.Row(p)[..^group[k]].CopyTo(weights.Row(k)[group[k]..]);
                    smoothing.Row(p)[^group[k]..].CopyTo(weights.Row(k));
                }

                var shiftedReal = twiceReal.AsSpan(p * channels, part.Values.Length);
                var shiftedNegated = twiceNegated.AsSpan(p * channels, part.Values.Length);
                var target = new Strided<double>(
                    result.Values.AsMemory(p * result.Columns),
                    group.Length,
                    2 * channels
                );

                // The real part of X[j] X*[j+p], and then its imaginary part, each smoothed over j.
                TensorPrimitives.Multiply(real.Values, shiftedReal, part.Values);
                TensorPrimitives.FusedMultiplyAdd(negatedImaginary.Values, shiftedNegated, part.Values, part.Values);
                Product.Multiply(weights.View, part.View, target.SliceColumns(0, channels));
                TensorPrimitives.Multiply(real.Values, shiftedNegated, part.Values);
                TensorPrimitives.FusedMultiplyAdd(imaginary, shiftedReal, part.Values, part.Values);
                Product.Multiply(weights.View, part.View, target.SliceColumns(channels, channels));
            }
        });
        return result;
    }
}
