using System.Numerics;
using System.Runtime.CompilerServices;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// The product with a right operand, the tensor, whose rows are contiguous. It comes from memory once and unpacked:
/// while the left operand's rows pass over one cached piece of it, they prefetch the next. An entry is one chain of
/// multiply-adds in depth order.
/// </summary>
internal static unsafe class BroadcastBlocking<T, TVector, TSimd>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : struct
    where TSimd : struct, ISimd<TVector, T>
{
    private const int TileRows = Product.TileRows;

    // A piece of the right operand fits the first cache, and what it meets of the left operand or the result the
    // second.
    private const int PieceDepth = 64;
    private const int BandRows = 192;
    private const int ResultBytes = 256 << 10;
    private const int BytesWorthPrefetching = 64 << 10;

    private static int TileVectors => RegisterTile<T, TVector, TSimd, BroadcastForm>.MaxVectors;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(in ProductPart<T> part)
    {
        var whole = part.Columns - part.Columns % TSimd.Lanes;
        var width = TileVectors * TSimd.Lanes;
        var band = ResultBytes / sizeof(T) / Math.Min(part.Rows, BandRows) / width * width;
        TileOperands<T> tile = new()
        {
            LeftRowStride = part.LeftRowStride,
            LeftStep = part.LeftDepthStride,
            AheadStride = TSimd.Lanes,
            RightStep = part.RightDepthStride,
            AheadLines = (long)part.Depth * part.Columns * sizeof(T) > BytesWorthPrefetching ? TileVectors : 0,
            ResultRowStride = part.ResultRowStride,
        };
        for (var first = 0; first < whole; first += band)
        {
            var last = Math.Min(first + band, whole);
            for (var row = 0; row < part.Rows; row += BandRows)
            {
                for (var depth = 0; depth < part.Depth; depth += PieceDepth)
                {
                    tile.Steps = Math.Min(PieceDepth, part.Depth - depth);
                    tile.Accumulate = part.Accumulate || depth > 0;
                    var slab = part.Right + depth * part.RightDepthStride;
                    for (var column = first; column < last; column += width)
                    {
                        tile.Left = part.Left + row * part.LeftRowStride + depth * part.LeftDepthStride;
                        tile.Right = slab + column;
                        tile.Result = part.Result + row * part.ResultRowStride + column;
                        tile.Ahead =
                            column + width < last
                                ? tile.Right + width
                                : slab + PieceDepth * part.RightDepthStride + first;
                        PassRows(
                            tile,
                            Math.Min(BandRows, part.Rows - row),
                            Math.Min(width, last - column) / TSimd.Lanes
                        );
                    }
                }
            }
        }

        if (whole < part.Columns)
        {
            MultiplyEdge(part, whole);
        }
    }

    /// <summary>
    /// Shares the rows evenly between tiles, as a tile of one or two rows cannot keep the processor busy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PassRows(TileOperands<T> tile, int rows, int vectors)
    {
        var tiles = (rows + TileRows - 1) / TileRows;
        var share = (TileVectors + tiles - 1) / tiles;
        var unfetched = tile.AheadLines;
        var (shortRows, longTiles) = Math.DivRem(rows, tiles);
        for (var index = 0; index < tiles; index++)
        {
            var count = index < longTiles ? shortRows + 1 : shortRows;
            tile.AheadLines = Math.Min(share, unfetched);
            RegisterTile<T, TVector, TSimd, BroadcastForm>.Run(count, vectors, tile);
            unfetched -= tile.AheadLines;
            tile.Ahead += tile.AheadLines * tile.AheadStride;
            tile.Left += count * tile.LeftRowStride;
            tile.Result += count * tile.ResultRowStride;
        }
    }

    /// <summary>
    /// The last columns, fewer than a vector, are the end of the last whole vector; or are padded, if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyEdge(in ProductPart<T> part, int first)
    {
        var lanes = TSimd.Lanes;
        var count = part.Columns - first;
        var overlap = first > 0 ? lanes - count : 0;
        var padded = stackalloc T[first > 0 ? 0 : Math.Min(PieceDepth, part.Depth) * lanes];
        var result = stackalloc T[Math.Min(BandRows, part.Rows) * lanes];
        TileOperands<T> tile = new()
        {
            Result = result,
            LeftRowStride = part.LeftRowStride,
            LeftStep = part.LeftDepthStride,
            RightStep = first > 0 ? part.RightDepthStride : lanes,
            ResultRowStride = lanes,
        };
        for (var row = 0; row < part.Rows; row += BandRows)
        {
            var rows = Math.Min(BandRows, part.Rows - row);
            var target = part.Result + row * part.ResultRowStride + first;
            CopyRows(target, part.ResultRowStride, result + overlap, lanes, part.Accumulate ? rows : 0, count);
            for (var depth = 0; depth < part.Depth; depth += PieceDepth)
            {
                tile.Steps = Math.Min(PieceDepth, part.Depth - depth);
                tile.Accumulate = part.Accumulate || depth > 0;
                tile.Left = part.Left + row * part.LeftRowStride + depth * part.LeftDepthStride;
                tile.Right = part.Right + depth * part.RightDepthStride + first - overlap;
                if (first == 0)
                {
                    CopyRows(tile.Right, part.RightDepthStride, padded, lanes, tile.Steps, count);
                    tile.Right = padded;
                }

                PassRows(tile, rows, 1);
            }

            CopyRows(result + overlap, lanes, target, part.ResultRowStride, rows, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRows(T* source, nint sourceStride, T* target, nint targetStride, int rows, int count)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var i = 0; i < count; i++)
            {
                target[row * targetStride + i] = source[row * sourceStride + i];
            }
        }
    }
}
