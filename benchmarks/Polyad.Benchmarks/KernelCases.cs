using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Benchmarks;

internal static class KernelCases
{
    private const int Times = 510, Entries = 64 * 46;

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

    /// <summary>RANK...: GFLOP/s of a sweep's two products on one 64 x 46 x 510 tensor.</summary>
    [Case("product")]
    public static object Products(string[] arguments) => arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture))
        .Select(rank => new { rank, bits = Product.NativeBits, float32 = Rates<float>(rank), float64 = Rates<double>(rank) }).ToArray();

    private static object Rates<T>(int rank) where T : unmanaged, IFloatingPointIeee754<T>
    {
        // A mapped tensor starts on a page, and its rows are not padded.
        var tensor = new Strided<T>(Filled<T>(1, Times * Entries).Values, Times, Entries);
        var (thin, wide) = (Filled<T>(rank, Times), Filled<T>(rank, Entries));
        var (thinResult, wideResult, gigaflops) = (Filled<T>(rank, Times), Filled<T>(rank, Entries), 2e-9 * rank * Times * Entries);
        return new
        {
            broadcast = gigaflops / Timing.MedianSeconds(() => Product.Multiply(thin, tensor, wideResult), warmSeconds: 0.2),
            dot = gigaflops / Timing.MedianSeconds(() => Product.Multiply(wide, tensor.Transposed, thinResult), warmSeconds: 0.2),
        };
    }

    private static Strided<T> Filled<T>(int rows, int columns) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (matrix, random) = (new AlignedBuffer<T>().Reserve(rows, columns), new SeededRandom(rows));
        foreach (ref var value in matrix.Values.Span)
        {
            value = T.CreateTruncating(random.NextDouble());
        }

        return matrix;
    }
}
