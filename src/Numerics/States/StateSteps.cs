using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;

namespace Polyad.Numerics.States;

/// <summary>
/// A step on one subject's networks. They are stored as time x edge, which is half of the symmetric channel x channel x
/// time tensor G with its zero diagonal. Results are in the data's units.
/// </summary>
internal abstract record NetworkStep<TResult> : IBlockStep<TResult>
    where TResult : class
{
    public TResult Apply(Block block) =>
        block.Tensor.Precision == Precision.Single
            ? Apply(block.Tensor.Unfold<float>(), block.Tensor.Scale)
            : Apply(block.Tensor.Unfold<double>(), block.Tensor.Scale);

    protected abstract TResult Apply<T>(Strided<T> networks, double scale)
        where T : unmanaged, IFloatingPointIeee754<T>;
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
        var network = Padded<T>(channels);
        var part = Padded<T>(channels);
        var gram = new Matrix(channels, channels);
        for (var time = 0; time < networks.Rows; time++)
        {
            Edges.Spread<T>(networks.Row(time), channels, network.Values.Span, network.RowStride);
            for (var first = 0; first < channels; first += Band)
            {
                var rows = Math.Min(Band, channels - first);
                var columns = network.Columns - first;
                var left = network.SliceRows(first, rows).SliceColumns(0, channels);
                Product.Multiply(
                    left,
                    network.SliceColumns(first, columns),
                    part.SliceRows(first, rows).SliceColumns(first, columns),
                    time % TimesAtOnce > 0
                );
            }

            if ((time + 1) % TimesAtOnce == 0 || time + 1 == networks.Rows)
            {
                RowGram.AddUpper(part, scale * scale, gram);
            }
        }

        return RowGram.Mirrored(gram);
    }

    /// <summary>A square of zeros, with rows padded to whole vectors.</summary>
    private static Strided<T> Padded<T>(int size)
        where T : unmanaged
    {
        var matrix = new AlignedBuffer<T>().Reserve(size, (size + 15) / 16 * 16);
        matrix.Values.Span.Clear();
        return matrix;
    }
}

/// <summary>
/// Uᵀ Gt U for every time, as a row. It is symmetric, so the row holds its diagonal and √2 times what lies above:
/// lengths and angles stay as they are.
/// </summary>
/// <param name="Basis">U, channel x rank.</param>
internal sealed record ChannelCore(Matrix Basis) : NetworkStep<Matrix>
{
    private const int EntriesAtOnce = 12;

    protected override Matrix Apply<T>(Strided<T> networks, double scale)
    {
        var channels = Basis.Rows;
        var rank = Basis.Columns;
        var vectors = Basis.Transpose().Narrowed<T>();
        var core = new Matrix(networks.Rows, rank * (rank + 1) / 2);
        var weights = new AlignedBuffer<T>().Reserve(EntriesAtOnce, networks.Columns);
        var entries = Enumerable
            .Range(0, rank)
            .SelectMany(i => Enumerable.Range(i, rank - i).Select(j => (I: i, J: j)))
            .Index();
        foreach (var group in entries.Chunk(EntriesAtOnce))
        {
            // Entry (i, j) is a weighted sum of the edges: (a, b) counts Uai Ubj + Uaj Ubi.
            foreach (var (entry, (i, j)) in group)
            {
                var rest = weights.Row(entry % EntriesAtOnce);
                Span<T> first = vectors.Row(i);
                Span<T> second = vectors.Row(j);
                for (var a = 0; a < channels - 1; a++)
                {
                    TensorPrimitives.Multiply(second[(a + 1)..], first[a], rest);
                    TensorPrimitives.FusedMultiplyAdd(first[(a + 1)..], second[a], rest[..(channels - a - 1)], rest);
                    rest = rest[(channels - a - 1)..];
                }
            }

            var sums = weights.SliceRows(0, group.Length).Times(networks.Transposed);
            foreach (var (entry, (i, j)) in group)
            {
                for (var time = 0; time < core.Rows; time++)
                {
                    core[time, entry] = (i == j ? 1 : Math.Sqrt(2)) * scale * sums[entry % EntriesAtOnce, time];
                }
            }
        }

        return core;
    }
}

/// <summary>The subject's term of the time mode's Gram matrix over one stretch, up to a factor of 2.</summary>
internal sealed record TimeGram(int First, int Count) : NetworkStep<Matrix>
{
    protected override Matrix Apply<T>(Strided<T> networks, double scale) =>
        RowGram.Of(networks.SliceRows(First, Count), scale * scale);
}

/// <summary>The weighted sum of a stretch's networks, as edges.</summary>
internal sealed record WeightedNetwork(int First, double[] Weights) : NetworkStep<double[]>
{
    protected override double[] Apply<T>(Strided<T> networks, double scale)
    {
        var sum = new Matrix(1, Weights.Length, Weights)
            .Narrowed<T>()
            .Times(networks.SliceRows(First, Weights.Length))
            .Values;
        TensorPrimitives.Multiply(sum, scale, sum);
        return sum;
    }
}
