using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// How many neighbours along each axis share an entry's noise, from the autocorrelation of what a generous model
/// leaves unexplained.
/// </summary>
internal static class NoiseReach
{
    private const double LeastCorrelation = 0.1;

    /// <summary>Lags are tried one by one at first, and then grow by this share.</summary>
    private const int LagGrowthDivisor = 4;

    public static async Task<int[]> OfAsync(IBlockSet blocks, WholeModel model)
    {
        var unit = blocks.Unit();
        var terms = await blocks.MapAsync(block => new LaggedProducts(model.Of(blocks, block), unit));
        return [.. model.Factors.Select((factor, axis) => Reach(terms, axis, factor.Rows))];
    }

    /// <summary>0, 1, 2, ... below the length, in widening steps.</summary>
    public static IEnumerable<int> Lags(int length)
    {
        for (var lag = 0; lag < length; lag += Math.Max(1, lag / LagGrowthDivisor))
        {
            yield return lag;
        }
    }

    private static int Reach(double[][][] terms, int axis, int length)
    {
        int[] lags = [.. Lags(length)];
        double[] products = [.. lags.Select((_, place) => terms.Sum(block => block[axis].ElementAtOrDefault(place)))];
        var unexplained = products[0];

        // Two lags in a row, as a correlation that swings passes through zero.
        var end = Enumerable.Range(1, lags.Length).First(place => !IsShared(place) && !IsShared(place + 1));
        return (end < lags.Length ? lags[end] : length) - 1;

        // Noise of which a neighbour predicts less than the least gain cannot sway a rank.
        bool IsShared(int place)
        {
            var correlation = place < lags.Length && unexplained > 0 ? Math.Abs(products[place]) / unexplained : 0;
            return correlation > LeastCorrelation && correlation * correlation * unexplained > HeldOutBoxes.LeastGain;
        }
    }
}

/// <summary>
/// For each axis and each of its lags, the sum of the residual times the residual that far on, in units squared.
/// </summary>
internal sealed record LaggedProducts(WholeModel Model, double Unit) : IBlockStep<double[][]>
{
    public double[][] Apply(Block block)
    {
        var residual = Residual(block.Tensor);
        var shape = block.Tensor.Shape;
        return [.. shape.Select((length, axis) => Along(residual, length, (int)shape.Skip(axis + 1).EntryCount()))];
    }

    /// <param name="stride">The entries from one index of the axis to the next.</param>
    private static double[] Along(float[] residual, int length, int stride)
    {
        int[] lags = [.. NoiseReach.Lags(length)];
        var sums = new double[lags.Length];
        for (var start = 0; start < residual.Length; start += length * stride)
        {
            var line = residual.AsSpan(start, length * stride);
            for (var place = 0; place < lags.Length; place++)
            {
                var shift = lags[place] * stride;
                sums[place] += Vectors.Dot<float>(line[..^shift], line[shift..]);
            }
        }

        return sums;
    }

    /// <summary>Zero where an entry is missing.</summary>
    private float[] Residual(DenseTensor tensor)
    {
        var residual = new float[tensor.Length];
        var values = new double[tensor.Length / tensor.Shape[0]];
        foreach (var (row, model) in Model.Slices(Unit).Index())
        {
            var start = row * values.Length;
            tensor.CopyTo(start, values);
            for (var entry = 0; entry < values.Length; entry++)
            {
                var error = values[entry] / Unit - model[entry];
                residual[start + entry] = double.IsNaN(error) ? 0 : (float)error;
            }
        }

        return residual;
    }
}
