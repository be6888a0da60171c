using System.Runtime.CompilerServices;

namespace Polyad.Numerics.Connectivity;

/// <summary>The pairs of channels, in the order (0,1), (0,2), ... (1,2), ...</summary>
internal static class Edges
{
    public static int Count(int channels) => channels * (channels - 1) / 2;

    /// <summary>The most channels that have no more than this many edges.</summary>
    public static int Channels(int edges) => (int)((1 + Math.Sqrt(1 + 8.0 * edges)) / 2);

    public static (int A, int B)[] Pairs(int channels) =>
        [
            .. Enumerable
                .Range(0, channels)
                .SelectMany(a => Enumerable.Range(a + 1, channels - a - 1).Select(b => (a, b))),
        ];

    /// <summary>How many of these edges touch each channel.</summary>
    public static int[] Degrees(int[] edges, int channels)
    {
        var pairs = Pairs(channels);
        var degrees = new int[channels];
        foreach (var edge in edges)
        {
            degrees[pairs[edge].A]++;
            degrees[pairs[edge].B]++;
        }

        return degrees;
    }

    /// <summary>Writes one value for each edge on both sides of a matrix's diagonal, which is left as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Spread<T>(ReadOnlySpan<T> edges, int channels, Span<T> matrix, int rowStride)
        where T : unmanaged
    {
        fixed (
            T* values = edges[..Count(channels)],
                corner = matrix[..((channels - 1) * rowStride + channels)]
        )
        {
            var source = values;
            for (var a = 0; a < channels - 1; a++)
            {
                var count = channels - a - 1;
                var below = (nint)(a + 1) * rowStride + a;
                new ReadOnlySpan<T>(source, count).CopyTo(new Span<T>(corner + a * rowStride + a + 1, count));
                for (var end = source + count; source < end; below += rowStride)
                {
                    corner[below] = *source++;
                }
            }
        }
    }

    /// <summary>The symmetric matrix with a zero diagonal.</summary>
    public static Matrix ToMatrix(ReadOnlySpan<double> edges)
    {
        var channels = Channels(edges.Length);
        var matrix = new Matrix(channels, channels);
        Spread(edges, channels, matrix.Values, channels);
        return matrix;
    }
}
