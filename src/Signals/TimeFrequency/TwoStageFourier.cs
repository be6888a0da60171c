using System.Runtime.CompilerServices;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// Tapered power at bins of a DFT of N = N1·N2 points, as two rounds of small products whose vectors lie across frames
/// (Cooley and Tukey 1965). With n = N2·n1 + n2, X[k] = Σn2 exp(-2πi k n2/N) A[k mod N1, n2], where A[c, n2] = Σn1 x[n]
/// exp(-2πi c n1/N1).
/// The signal is real, so A is needed only up to c = N1/2.
/// </summary>
internal sealed class TwoStageFourier
{
    public const int FramesAtOnce = 32;

    [ThreadStatic]
    private static AlignedBuffer<double>? firstSums;

    [ThreadStatic]
    private static AlignedBuffer<double>? secondSums;

    [ThreadStatic]
    private static AlignedBuffer<double>? squares;

    private readonly int n1;
    private readonly int n2;
    private readonly int binCount;

    /// <summary>[taper][n2]: (real and imaginary part of each c) x n1.</summary>
    private readonly Strided<double>[][] first;

    /// <summary>
    /// For each c: its bins, and (their real parts, then imaginary parts) x (real and imaginary part of A for each n2).
    /// </summary>
    private readonly (int[] Bins, Strided<double> Basis)[] second;

    /// <param name="gains">What each bin's squared magnitude is multiplied by.</param>
    public TwoStageFourier(int points, long[] bins, double[] gains, double[][] tapers)
    {
        n1 = BestSplit(points, tapers[0].Length, bins.Length).N1;
        n2 = points / n1;
        binCount = bins.Length;
        first =
        [
            .. tapers.Select(taper => Enumerable.Range(0, n2).Select(phase => FirstBasis(taper, phase)).ToArray()),
        ];
        second = [.. Enumerable.Range(0, n1 / 2 + 1).Select(c => SecondBasis(c, bins, gains))];
    }

    /// <summary>The divisor that needs the fewest flops for one frame and taper, and that count.</summary>
    public static (int N1, double Flops) BestSplit(int points, int length, int bins) =>
        Enumerable
            .Range(1, points)
            .Where(divisor => points % divisor == 0 && points / divisor <= length)
            .Select(divisor => (divisor, Flops: 2.0 * length * (divisor + 2) + 8.0 * bins * (points / divisor)))
            .MinBy(split => split.Flops);

    /// <param name="frames">Sample x frame, with columns to spare up to a whole vector.</param>
    /// <param name="power">Frame x bin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Power(Strided<double> frames, Strided<double> power)
    {
        var partial = (firstSums ??= new()).Reserve(2 * second.Length * n2, frames.Columns);
        var totals = (squares ??= new()).Reserve(binCount, frames.Columns);
        var sums = totals.Values.Span[..(binCount * totals.RowStride)];
        sums.Clear();
        foreach (var taper in first)
        {
            // The first round makes A, from every N2th sample.
            for (var phase = 0; phase < n2; phase++)
            {
                Product.Multiply(
                    taper[phase],
                    EveryN2(frames, phase, taper[phase].Columns),
                    EveryN2(partial, phase, taper[phase].Rows)
                );
            }

            // The second makes the bins that each c serves.
            for (var c = 0; c < second.Length; c++)
            {
                var (bins, basis) = second[c];
                var spectrum = (secondSums ??= new()).Reserve(basis.Rows, frames.Columns);
                Product.Multiply(basis, partial.SliceRows(2 * c * n2, 2 * n2), spectrum);
                var parts = spectrum.Values.Span;
                for (var index = 0; index < bins.Length; index++)
                {
                    var total = sums.Slice(bins[index] * totals.RowStride, frames.Columns);
                    Squares.Add(
                        parts[(index * spectrum.RowStride)..],
                        parts[((bins.Length + index) * spectrum.RowStride)..],
                        total
                    );
                }
            }
        }

        for (var frame = 0; frame < power.Rows; frame++)
        {
            var row = power.Row(frame);
            for (var bin = 0; bin < row.Length; bin++)
            {
                row[bin] = sums[bin * totals.RowStride + frame];
            }
        }
    }

    /// <summary>A part of exp(-2πi · steps / period).</summary>
    private static double Turn(long steps, int period, bool imaginary) =>
        imaginary ? -double.SinPi(2.0 * (steps % period) / period) : double.CosPi(2.0 * (steps % period) / period);

    private Strided<double> FirstBasis(double[] taper, int phase) =>
        Matrix
            .Create(2 * (n1 / 2 + 1), (taper.Length - phase + n2 - 1) / n2, (row, column) =>
                taper[column * n2 + phase] * Turn((long)(row / 2) * column, n1, imaginary: row % 2 == 1)
            )
            .View;

    private (int[] Bins, Strided<double> Basis) SecondBasis(int c, long[] bins, double[] gains)
    {
        int[] own = [.. Enumerable.Range(0, bins.Length).Where(bin => bins[bin] % n1 == c || bins[bin] % n1 == n1 - c)];
        var basis = Matrix.Create(2 * own.Length, 2 * n2, (row, column) =>
        {
            var bin = own[row % own.Length];
            var toImaginary = row >= own.Length;
            var fromImaginary = column >= n2;

            // A's imaginary part counts against the real part of a product, and a bin at N1 - c takes A's conjugate.
            var conjugate = bins[bin] % n1 != c;
            var sign = fromImaginary && toImaginary == conjugate ? -1 : 1;
            return sign
                * Math.Sqrt(gains[bin])
                * Turn(bins[bin] * (column % n2), n1 * n2, imaginary: toImaginary != fromImaginary);
        });
        return (own, basis.View);
    }

    private Strided<double> EveryN2(Strided<double> matrix, int firstRow, int rows) =>
        new(matrix.Values[(firstRow * matrix.RowStride)..], rows, matrix.Columns, n2 * matrix.RowStride);
}
