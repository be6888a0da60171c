using System.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The trials' Gram matrix under many scalings, in one pass. A line is one electrode and frequency, and has one gain g.
/// With K(line) its own trials x trials matrix over time, a scaling's matrix is Σ g(line)² K(line). So each further
/// scaling costs what a single time step would.
/// </summary>
internal static class ScaledGrams
{
    private const int LinesAtOnce = 32;
    private const int MostScalings = 64;
    private const long MostBytes = 256 << 20;

    /// <summary>With fewer scalings at once, or fewer times, little is saved.</summary>
    private const int LeastSaving = 4;

    /// <summary>How many scalings should share a pass; 0 where that would not pay.</summary>
    /// <param name="shape">Electrodes, trials, frequencies and times.</param>
    public static int AtOnce(int[] shape, int blocks)
    {
        var fitting = (MostBytes - Bytes(shape, blocks, 0)) / (Bytes(shape, blocks, 1) - Bytes(shape, blocks, 0));
        return Math.Min(fitting, shape[3]) < LeastSaving ? 0 : (int)Math.Min(fitting, MostScalings);
    }

    /// <summary>Each block has a matrix for each line, and two for each scaling; their sum is one more.</summary>
    public static long Bytes(int[] shape, int blocks, int scalings) =>
        (blocks * (LinesAtOnce + 2L * scalings) + scalings) * shape[1] * shape[1] * sizeof(double);

    /// <summary>One block's part of each matrix, about the mean of all trials.</summary>
    /// <param name="tensor">Electrode x trial x frequency x time.</param>
    public static Matrix[] Of<T>(DenseTensor tensor, Scaling[] scalings)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var trials = tensor.Shape[1];
        var lines = tensor.Shape[0] * tensor.Shape[2];
        var grams = Array.ConvertAll(scalings, _ => new Matrix(trials, trials));
        var centred = new AlignedBuffer<T>().Reserve(tensor.Shape[3], trials);
        var ofLines = new AlignedBuffer<T>().Reserve(LinesAtOnce, trials * trials);
        var weights = new AlignedBuffer<T>().Reserve(scalings.Length, LinesAtOnce);
        var sums = new AlignedBuffer<T>().Reserve(scalings.Length, trials * trials);
        for (var first = 0; first < lines; first += LinesAtOnce)
        {
            Parallelism.ThrowIfCancelled();
            var count = Math.Min(LinesAtOnce, lines - first);
            for (var place = 0; place < count; place++)
            {
                // The greatest gain goes into the trials, which keeps their squares within float32's range.
                var line = first + place;
                var greatest = scalings.Max(scaling => scaling.Gain.Values[line]);
                Centre(tensor, line, greatest, centred);
                var own = new Strided<T>(ofLines.SliceRows(place, 1).Values, trials, trials);
                Product.Multiply(centred.Transposed, centred, own);
                for (var index = 0; index < scalings.Length; index++)
                {
                    var share = greatest > 0 ? scalings[index].Gain.Values[line] / greatest : 0;
                    weights.Row(index)[place] = T.CreateTruncating(share * share);
                }
            }

            Product.Multiply(weights.SliceColumns(0, count), ofLines.SliceRows(0, count), sums);
            for (var index = 0; index < scalings.Length; index++)
            {
                WideSum.Add<T>(sums.Row(index), 1, grams[index].Values);
            }
        }

        return grams;
    }

    /// <summary>Writes one line as times x trials, less each time's mean and times the gain.</summary>
    private static void Centre<T>(DenseTensor tensor, int line, double gain, Strided<T> centred)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (electrode, frequency) = Math.DivRem(line, tensor.Shape[2]);
        var trialStride = tensor.Shape.StrideOf(1);
        var start = electrode * tensor.Shape.StrideOf(0) + frequency * centred.Rows;
        var values = tensor.Stored<T>().Span[start..];
        var factor = T.CreateTruncating(gain * tensor.Scale);
        for (var time = 0; time < centred.Rows; time++)
        {
            var row = centred.Row(time);
            var total = T.Zero;
            for (var trial = 0; trial < row.Length; trial++)
            {
                row[trial] = values[trial * trialStride + time];
                total += row[trial];
            }

            var mean = total / T.CreateTruncating(row.Length);
            foreach (ref var value in row)
            {
                value = (value - mean) * factor;
            }
        }
    }
}
