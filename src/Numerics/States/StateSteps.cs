using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Ranks;

namespace Polyad.Numerics.States;

/// <summary>
/// A step on one subject's networks. They are stored as time x edge, which is half of the symmetric channel x channel x time
/// tensor G with its zero diagonal. Results are in the data's units.
/// </summary>
internal abstract record NetworkStep<TResult> : IBlockStep<TResult> where TResult : class
{
    public TResult Apply(Block block) =>
        block.Tensor.Precision == Precision.Single ? Apply(block.Tensor.Unfold<float>(), block.Tensor.Scale) : Apply(block.Tensor.Unfold<double>(), block.Tensor.Scale);

    protected abstract TResult Apply<T>(Strided<T> networks, double scale) where T : unmanaged, IFloatingPointIeee754<T>;

    /// <summary>Zeros, with rows padded to whole vectors.</summary>
    protected static Strided<T> Padded<T>(int rows, int columns) where T : unmanaged
    {
        var matrix = new AlignedBuffer<T>().Reserve(rows, (columns + 15) / 16 * 16);
        matrix.Values.Span.Clear();
        return matrix;
    }
}

/// <summary>Σt Gt Gt: the subject's term of either channel mode's Gram matrix.</summary>
internal sealed record ChannelGram : NetworkStep<Matrix>
{
    /// <summary>Summed in the tensor's precision, before going on in float64.</summary>
    private const int TimesAtOnce = 16;

    private const int Band = 32;

    protected override Matrix Apply<T>(Strided<T> networks, double scale)
    {
        var channels = Edges.Channels(networks.Columns);
        var (network, part, gram) = (Padded<T>(channels, channels), Padded<T>(channels, channels), new Matrix(channels, channels));
        for (var time = 0; time < networks.Rows; time++)
        {
            Edges.Spread<T>(networks.Row(time), channels, network.Values.Span, network.RowStride);
            for (var first = 0; first < channels; first += Band)
            {
                var (rows, columns) = (Math.Min(Band, channels - first), network.Columns - first);
                var left = network.SliceRows(first, rows).SliceColumns(0, channels);
                Product.Multiply(left, network.SliceColumns(first, columns), part.SliceRows(first, rows).SliceColumns(first, columns), time % TimesAtOnce > 0);
            }

            if ((time + 1) % TimesAtOnce == 0 || time + 1 == networks.Rows)
            {
                RowGram.AddUpper(part, scale * scale, gram);
            }
        }

        return RowGram.Mirrored(gram);
    }
}

/// <summary>
/// Uᵀ Gt U for every time, as a row. It is symmetric, so the row holds its diagonal and √2 times what lies above: lengths and
/// angles stay as they are.
/// </summary>
/// <param name="Basis">U, channel x rank.</param>
internal sealed record ChannelCore(Matrix Basis) : NetworkStep<Matrix>
{
    protected override Matrix Apply<T>(Strided<T> networks, double scale)
    {
        var (channels, rank) = (Basis.Rows, Basis.Columns);
        var (upper, basis, half, product) = (Padded<T>(channels, channels), Padded<T>(rank, channels), Padded<T>(rank, channels), Padded<T>(rank, rank));
        for (var k = 0; k < rank; k++)
        {
            Vectors.Convert<double, T>(Basis.Column(k), 1, basis.Row(k));
        }

        // Gt is its upper triangle plus that triangle's transpose, so the triangle alone is projected.
        var core = new Matrix(networks.Rows, rank * (rank + 1) / 2);
        for (var time = 0; time < networks.Rows; time++)
        {
            Edges.SpreadAbove<T>(networks.Row(time), channels, upper.Values.Span, upper.RowStride);
            Product.Multiply(basis.SliceColumns(0, channels), upper, half);
            Product.Multiply(half, basis.Transposed, product.SliceColumns(0, rank));
            for (int a = 0, entry = 0; a < rank; a++)
            {
                for (var b = a; b < rank; b++)
                {
                    core[time, entry++] = (a == b ? 1 : Math.Sqrt(2)) * scale * double.CreateTruncating(product.Row(a)[b] + product.Row(b)[a]);
                }
            }
        }

        return core;
    }
}

/// <summary>The subject's term of the time mode's Gram matrix over one stretch, up to a factor of 2.</summary>
internal sealed record TimeGram(int First, int Count) : NetworkStep<Matrix>
{
    protected override Matrix Apply<T>(Strided<T> networks, double scale) => RowGram.Of(networks.SliceRows(First, Count), scale * scale);
}

/// <summary>The weighted sum of a stretch's networks, as edges.</summary>
internal sealed record WeightedNetwork(int First, double[] Weights) : NetworkStep<double[]>
{
    protected override double[] Apply<T>(Strided<T> networks, double scale)
    {
        var sum = new Matrix(1, Weights.Length, Weights).Narrowed<T>().Times(networks.SliceRows(First, Weights.Length)).Values;
        TensorPrimitives.Multiply(sum, scale, sum);
        return sum;
    }
}
