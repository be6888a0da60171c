using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// The product of two operands that are both contiguous along the depth. A piece of the smaller one is packed so that a
/// vector holds one 128-bit lane of depth from each of several lines, and stays in the first cache while the larger
/// one, the tensor, streams past it unpacked. An entry is the sum of its lane, in chunks of a fixed depth, so it is the
/// same at every vector width.
/// </summary>
internal static unsafe class DotBlocking<T, TVector, TSimd>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : struct
    where TSimd : struct, ISimd<TVector, T>
{
    private const int TileRows = Product.TileRows;
    private const int MostPackedLines = 96;
    private const int ChunkBytes = 16 << 10;
    private const int LinesAhead = 2 * TileRows;

    // A packed piece fits the first cache, and the running sums the second.
    private const int PackedBytes = 30 << 10;
    private const int LeastPieceBytes = 512;
    private const int SumBytes = 400 << 10;

    // One short line against many is not worth packing, and so many of them advance together.
    private const int ShortDepth = 128;
    private const int ShortLines = 4;

    [ThreadStatic]
    private static AlignedBuffer<T>? scratch;

    private static int Lane => Vector128<T>.Count;

    private static int LinesInVector => TSimd.Lanes / Lane;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(in ProductPart<T> part)
    {
        Lines rows = new(part.Left, part.Rows, part.LeftRowStride, part.ResultRowStride);
        Lines columns = new(part.Right, part.Columns, part.RightColumnStride, 1);
        var (small, large) = part.Rows <= part.Columns ? (rows, columns) : (columns, rows);
        if (small.Count == 1 && part.Depth <= ShortDepth && large.Count >= ShortLines)
        {
            MultiplyShort(small, large, part.Depth, part.Result, part.Accumulate);
            return;
        }

        var lines = EvenShare(small.Count, MostPackedLines, LinesInVector);
        var band = EvenShare(large.Count, SumBytes / sizeof(Vector128<T>) / lines, TileRows);
        var piece = Math.Max(LeastPieceBytes, PackedBytes / lines & ~63) / sizeof(T);
        fixed (T* packed = (scratch ??= new()).Reserve(1, lines * (piece + band * Lane)).Values.Span)
        {
            for (var line = 0; line < small.Count; line += lines)
            {
                for (var first = 0; first < large.Count; first += band)
                {
                    var result = part.Result + line * small.ResultStride + first * large.ResultStride;
                    MultiplyBands(
                        small.Slice(line, lines),
                        large.Slice(first, band),
                        part.Depth,
                        piece,
                        packed,
                        result,
                        part.Accumulate
                    );
                }
            }
        }
    }

    /// <summary>
    /// The size of equal parts of about <paramref name="most"/> at most, rounded up to a multiple of the grain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EvenShare(int count, int most, int grain)
    {
        var parts = (count - 1) / most + 1;
        return ((count - 1) / parts / grain + 1) * grain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBands(
        in Lines small,
        in Lines large,
        int depth,
        int piece,
        T* packed,
        T* result,
        bool accumulate
    )
    {
        var vectors = (small.Count - 1) / LinesInVector + 1;
        var whole = depth - depth % Lane;
        var chunk = ChunkBytes / sizeof(T);
        var sums = packed + vectors * LinesInVector * piece;
        for (var first = 0; first < whole; first += chunk)
        {
            var last = Math.Min(first + chunk, whole);
            for (var start = first; start < last; start += piece)
            {
                var steps = Math.Min(piece, last - start) / Lane;
                Pack(small, start, steps, vectors, packed);
                Stream(large, start, steps, vectors, packed, sums, accumulate: start > first);
            }

            for (var i = 0; i < small.Count; i++)
            {
                T* lane = sums + i * Lane;
                T* entry = result + i * small.ResultStride;
                for (var j = 0; j < large.Count; j++, lane += vectors * TSimd.Lanes, entry += large.ResultStride)
                {
                    *entry = Vector128.Sum(Vector128.Load(lane)) + (accumulate || first > 0 ? *entry : T.Zero);
                }
            }
        }

        if (whole < depth)
        {
            AddLastDepths(small, large, whole, depth, result, accumulate || whole > 0);
        }
    }

    /// <summary>The same sums in the same order as the tiles make them, a lane at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyShort(in Lines small, in Lines large, int depth, T* result, bool accumulate)
    {
        var whole = depth - depth % Lane;
        var stride = large.Stride;
        for (var done = 0; done < large.Count; done += ShortLines)
        {
            // The last lines overlap those before them, whose sums are then dropped.
            var first = Math.Min(done, large.Count - ShortLines);
            T* line = large.Start + first * stride;
            Vector128<T> a = default;
            Vector128<T> b = default;
            Vector128<T> c = default;
            Vector128<T> d = default;
            for (nint at = 0; at < whole; at += Lane)
            {
                var lane = Vector128.Load(small.Start + at);
                a = Simd128<T>.MultiplyAdd(Vector128.Load(line + at), lane, a);
                b = Simd128<T>.MultiplyAdd(Vector128.Load(line + stride + at), lane, b);
                c = Simd128<T>.MultiplyAdd(Vector128.Load(line + 2 * stride + at), lane, c);
                d = Simd128<T>.MultiplyAdd(Vector128.Load(line + 3 * stride + at), lane, d);
            }

            ReadOnlySpan<T> sums = [Vector128.Sum(a), Vector128.Sum(b), Vector128.Sum(c), Vector128.Sum(d)];
            for (var index = done - first; index < ShortLines; index++)
            {
                T* entry = result + (first + index) * large.ResultStride;
                var total = sums[index] + (accumulate ? *entry : T.Zero);
                for (var at = whole; at < depth; at++)
                {
                    total = small.Start[at] * line[index * stride + at] + total;
                }

                *entry = total;
            }
        }
    }

    /// <summary>Step x line x lane. The last line is repeated up to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(in Lines small, int start, int steps, int vectors, T* packed)
    {
        for (var line = 0; line < vectors * LinesInVector; line++)
        {
            T* source = small.Start + Math.Min(line, small.Count - 1) * small.Stride + start;
            T* target = packed + line * Lane;
            for (var step = 0; step < steps; step++, source += Lane, target += vectors * TSimd.Lanes)
            {
                Vector128.Load(source).Store(target);
            }
        }
    }

    /// <summary>The tiles of each six lines share the prefetching of six later ones, in pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stream(in Lines large, int start, int steps, int vectors, T* packed, T* sums, bool accumulate)
    {
        var tiles = (vectors - 1) / RegisterTile<T, TVector, TSimd, DotForm>.MaxVectors + 1;
        var (narrow, wideTiles) = Math.DivRem(vectors, tiles);
        TileOperands<T> tile = new()
        {
            LeftRowStride = large.Stride,
            LeftStep = Lane,
            RightStep = vectors * TSimd.Lanes,
            ResultRowStride = vectors * TSimd.Lanes,
            AheadStride = large.Stride,
            Steps = steps,
            Accumulate = accumulate,
        };
        for (var line = 0; line < large.Count; line += TileRows)
        {
            tile.Left = large.Start + line * large.Stride + start;
            tile.Right = packed;
            tile.Result = sums + line * tile.ResultRowStride;

            // After the last lines come the first ones of the next piece.
            var wrap = line + LinesAhead < large.Count ? 0 : steps * Lane - large.Count * large.Stride;
            tile.Ahead = tile.Left + LinesAhead * large.Stride + wrap;
            for (var index = 0; index < tiles; index++)
            {
                var count = index < wideTiles ? narrow + 1 : narrow;
                tile.AheadLines = (tiles, index) switch
                {
                    (1, _) => 6,
                    (2, 0) => 4,
                    (_, < 3) => 2,
                    _ => 0,
                };
                RegisterTile<T, TVector, TSimd, DotForm>.Run(Math.Min(TileRows, large.Count - line), count, tile);
                tile.Ahead += tile.AheadLines * large.Stride;
                tile.Right += count * TSimd.Lanes;
                tile.Result += count * TSimd.Lanes;
            }
        }
    }

    /// <summary>Those that do not fill a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLastDepths(in Lines small, in Lines large, int first, int last, T* result, bool accumulate)
    {
        for (var depth = first; depth < last; depth++, accumulate = true)
        {
            for (var i = 0; i < small.Count; i++)
            {
                var factor = small.Start[i * small.Stride + depth];
                var entry = i * small.ResultStride;
                for (var j = 0; j < large.Count; j++, entry += large.ResultStride)
                {
                    result[entry] =
                        factor * large.Start[j * large.Stride + depth] + (accumulate ? result[entry] : T.Zero);
                }
            }
        }
    }

    /// <summary>
    /// The left operand's rows or the right one's columns, and how far apart their entries of the result lie.
    /// </summary>
    private readonly struct Lines(T* start, int count, nint stride, nint resultStride)
    {
        public readonly T* Start = start;
        public readonly int Count = count;
        public readonly nint Stride = stride;
        public readonly nint ResultStride = resultStride;

        public Lines Slice(int first, int most) =>
            new(Start + first * Stride, Math.Min(most, Count - first), Stride, ResultStride);
    }
}
