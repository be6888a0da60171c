using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Benchmarks;

internal static class KernelCases
{
    private const int Times = 510;
    private const int Entries = 64 * 46;

    /// <summary>BYTES: the seconds that all threads take to add up that much memory.</summary>
    [Case("read")]
    public static object Read(string[] arguments)
    {
        const int Piece = 1 << 18;
        var pieces = (int)Math.Max(1, long.Parse(arguments[0], CultureInfo.InvariantCulture) / sizeof(float) / Piece);
        var values = GC.AllocateUninitializedArray<float>(pieces * Piece);
        Array.Fill(values, 1);
        var sums = new float[pieces];
        var seconds = Timing.MedianSeconds(() => Parallelism.ForRanges(pieces, 1, (first, last) =>
            {
                for (var piece = first; piece < last; piece++)
                {
                    sums[piece] = TensorPrimitives.Sum(values.AsSpan(piece * Piece, Piece));
                }
            }));
        return new { seconds, bytes = (long)values.Length * sizeof(float) };
    }

    /// <summary>
    /// TENSORS RANK...: GFLOP/s of a sweep's two products on tensors of 64 x 46 x 510. One stays in the cache; a cohort
    /// does not.
    /// </summary>
    [Case("product")]
    public static object Products(string[] arguments)
    {
        int[] numbers = [.. arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var singles = Tensors<float>(numbers[0]);
        var doubles = Tensors<double>(numbers[0]);
        return numbers[1..]
            .Select(rank => new
            {
                rank,
                bits = Product.NativeBits,
                float32 = Rates(singles, rank),
                float64 = Rates(doubles, rank),
            })
            .ToArray();
    }

    // A mapped tensor starts on a page, and its rows are not padded.
    private static Strided<T>[] Tensors<T>(int count)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Strided<T>(Filled<T>(1, Times * Entries).Values, Times, Entries)),
        ];

    private static object Rates<T>(Strided<T>[] tensors, int rank)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var thin = Filled<T>(rank, Times);
        var wide = Filled<T>(rank, Entries);
        var thinResult = Filled<T>(rank, Times);
        var wideResult = Filled<T>(rank, Entries);
        return new
        {
            broadcast = Rate(tensor => Product.Multiply(thin, tensor, wideResult)),
            dot = Rate(tensor => Product.Multiply(wide, tensor.Transposed, thinResult)),
        };

        double Rate(Action<Strided<T>> multiply) =>
            2e-9
            * rank
            * Times
            * Entries
            * tensors.Length
            / Timing.MedianSeconds(() => Array.ForEach(tensors, multiply), warmSeconds: 0.2);
    }

    private static Strided<T> Filled<T>(int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var matrix = new AlignedBuffer<T>().Reserve(rows, columns);
        var random = new SeededRandom(rows);
        foreach (ref var value in matrix.Values.Span)
        {
            value = T.CreateTruncating(random.NextDouble());
        }

        return matrix;
    }
}
