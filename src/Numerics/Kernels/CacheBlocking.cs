using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;

namespace Polyad.Numerics.Kernels;

/// <summary>One thread's part of result = left · right, as pointers. Strides count elements.</summary>
internal unsafe struct ProductPart<T> where T : unmanaged
{
    public T* Left, Right, Result;
    public int Rows, Columns, Depth;
    public nint LeftRowStride, LeftDepthStride, RightDepthStride, RightColumnStride, ResultRowStride;
    public bool Accumulate;
}

/// <summary>
/// Walks a product in register tiles so that the right operand, the tensor, comes from memory once and unpacked: while
/// the left operand's rows pass over one cached piece of it, they prefetch the next.
/// </summary>
internal static unsafe class CacheBlocking<T, TVector, TSimd>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : struct
    where TSimd : struct, ISimd<TVector, T>
{
    private const int TileRows = RegisterTile<T, TVector, TSimd, DotForm>.MaxRows;

    // A piece of the right operand fits the first cache, and what it meets of the left operand or the result the second.
    private const int BroadcastDepth = 64;
    private const int BroadcastRows = 192;
    private const int BroadcastResultBytes = 256 << 10;
    private const int BytesWorthPrefetching = 64 << 10;
    private const int DotRows = 96;
    private const int DotPieceBytes = 3 << 10;
    private const int DotChunkBytes = 16 << 10;
    private const int DotLeftBytes = 640 << 10;

    /// <summary>Four vectors need 29 registers; processors with only 16 take two.</summary>
    private static int TileVectors => TSimd.Lanes * sizeof(T) == 64 || AdvSimd.Arm64.IsSupported ? 4 : 2;

    /// <summary>For a right operand with contiguous rows. Each entry is one chain of multiply-adds in depth order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Broadcast(in ProductPart<T> part)
    {
        var whole = part.Columns - part.Columns % TSimd.Lanes;
        var width = TileVectors * TSimd.Lanes;
        var band = BroadcastResultBytes / sizeof(T) / Math.Min(part.Rows, BroadcastRows) / width * width;
        TileOperands<T> tile = new()
        {
            LeftRowStride = part.LeftRowStride,
            LeftStep = part.LeftDepthStride,
            AheadStride = TSimd.Lanes,
            RightStep = part.RightDepthStride,
            AheadVectors = (long)part.Depth * part.Columns * sizeof(T) > BytesWorthPrefetching ? TileVectors : 0,
            ResultRowStride = part.ResultRowStride,
        };
        for (var first = 0; first < whole; first += band)
        {
            var last = Math.Min(first + band, whole);
            for (var row = 0; row < part.Rows; row += BroadcastRows)
            {
                for (var depth = 0; depth < part.Depth; depth += BroadcastDepth)
                {
                    tile.Steps = Math.Min(BroadcastDepth, part.Depth - depth);
                    tile.Accumulate = part.Accumulate || depth > 0;
                    var slab = part.Right + depth * part.RightDepthStride;
                    for (var column = first; column < last; column += width)
                    {
                        tile.Left = part.Left + row * part.LeftRowStride + depth * part.LeftDepthStride;
                        tile.Right = slab + column;
                        tile.Result = part.Result + row * part.ResultRowStride + column;
                        tile.Ahead = column + width < last ? tile.Right + width : slab + BroadcastDepth * part.RightDepthStride + first;
                        PassRows(tile, Math.Min(BroadcastRows, part.Rows - row), Math.Min(width, last - column) / TSimd.Lanes);
                    }
                }
            }
        }

        if (whole < part.Columns)
        {
            BroadcastEdge(part, whole);
        }
    }

    /// <summary>
    /// For operands that are both contiguous along the depth, which is summed in chunks of a fixed length. The operands change
    /// places in the tile: six of the tensor's rows stay in the first cache, and only four of the other's stream past them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static void Dot(in ProductPart<T> part)
    {
        var (lanes, whole, chunk) = (TSimd.Lanes, part.Depth - part.Depth % TSimd.Lanes, DotChunkBytes / sizeof(T));
        var bands = (part.Rows - 1) / Math.Min(DotRows, DotLeftBytes / sizeof(T) / Math.Min(chunk, part.Depth)) + 1;
        var band = (part.Rows + bands - 1) / bands;
        var memory = stackalloc byte[(band * (TileRows + 1) + 1) * 64];
        var sums = (T*)((nint)(memory + 63) & ~63);

        // The last depths, fewer than a vector, are one more step: the last whole vector, with what is already summed set to zero.
        var edge = part with { Left = sums + band * TileRows * lanes, LeftRowStride = lanes, Right = part.Right + part.Depth - lanes };
        for (var first = 0; first < whole; first += chunk)
        {
            var (last, withEdge) = (Math.Min(first + chunk, whole), first + chunk >= whole && whole < part.Depth);
            for (var row = 0; row < part.Rows; row += band)
            {
                var rows = Math.Min(band, part.Rows - row);
                if (withEdge)
                {
                    new Span<T>(edge.Left, rows * lanes).Clear();
                    CopyRows(part.Left + row * part.LeftRowStride + whole, part.LeftRowStride, edge.Left + lanes - (part.Depth - whole), lanes, rows, part.Depth - whole);
                }

                for (var column = 0; column < part.Columns; column += TileRows)
                {
                    var columns = Math.Min(TileRows, part.Columns - column);
                    SumVectors(part, row, rows, column, columns, first, last, sums, accumulate: false);
                    if (withEdge)
                    {
                        SumVectors(edge, 0, rows, column, columns, 0, lanes, sums, accumulate: true);
                    }

                    for (var i = 0; i < rows; i++)
                    {
                        var result = part.Result + (row + i) * part.ResultRowStride + column;
                        for (var j = 0; j < columns; j++)
                        {
                            result[j] = TSimd.Sum(TSimd.Load(sums + (j * rows + i) * lanes)) + (part.Accumulate || first > 0 ? result[j] : T.Zero);
                        }
                    }
                }
            }
        }

        if (whole == 0)
        {
            ShallowDot(part);
        }
    }

    /// <summary>Leaves in <paramref name="sums"/> one vector for each column and row, over the depths first..last-1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumVectors(in ProductPart<T> part, int row, int rows, int column, int columns, int first, int last, T* sums, bool accumulate)
    {
        var (piece, tiles) = (DotPieceBytes / sizeof(T), (rows + TileVectors - 1) / TileVectors);
        var (share, (narrow, wideTiles)) = (Math.Min(4, (columns + tiles - 1) / tiles), Math.DivRem(rows, tiles));
        TileOperands<T> tile = new()
        {
            LeftRowStride = part.RightColumnStride,
            RightVectorStride = part.LeftRowStride,
            ResultRowStride = rows * TSimd.Lanes,
            AheadStride = part.RightColumnStride,
        };
        for (var depth = first; depth < last; depth += piece)
        {
            tile.Steps = Math.Min(piece, last - depth) / TSimd.Lanes;
            tile.Accumulate = accumulate || depth > first;
            tile.Left = part.Right + column * part.RightColumnStride + depth;
            tile.Right = part.Left + row * part.LeftRowStride + depth;
            tile.Result = sums;
            tile.Ahead = depth + piece < last ? tile.Left + piece : part.Right + (column + TileRows) * part.RightColumnStride + first;
            for (var index = 0; index < tiles; index++)
            {
                var count = index < wideTiles ? narrow + 1 : narrow;
                tile.AheadVectors = Math.Min(share, columns - index * share);
                RegisterTile<T, TVector, TSimd, DotForm>.Run(columns, count, tile);
                tile.Ahead += share * tile.AheadStride;
                tile.Right += count * tile.RightVectorStride;
                tile.Result += count * TSimd.Lanes;
            }
        }
    }

    /// <summary>Shares the rows evenly between tiles, as a tile of one or two rows cannot keep the processor busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PassRows(TileOperands<T> tile, int rows, int vectors)
    {
        var tiles = (rows + TileRows - 1) / TileRows;
        var (share, unfetched) = ((TileVectors + tiles - 1) / tiles, tile.AheadVectors);
        var (shortRows, longTiles) = Math.DivRem(rows, tiles);
        for (var index = 0; index < tiles; index++)
        {
            var count = index < longTiles ? shortRows + 1 : shortRows;
            tile.AheadVectors = Math.Min(share, unfetched);
            RegisterTile<T, TVector, TSimd, BroadcastForm>.Run(count, vectors, tile);
            unfetched -= tile.AheadVectors;
            tile.Ahead += tile.AheadVectors * tile.AheadStride;
            tile.Left += count * tile.LeftRowStride;
            tile.Result += count * tile.ResultRowStride;
        }
    }

    /// <summary>The last columns, fewer than a vector, go through the same tile: as the end of the last whole vector, or padded if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BroadcastEdge(in ProductPart<T> part, int first)
    {
        var (lanes, count) = (TSimd.Lanes, part.Columns - first);
        var overlap = first > 0 ? lanes - count : 0;
        var padded = stackalloc T[first > 0 ? 0 : Math.Min(BroadcastDepth, part.Depth) * lanes];
        var result = stackalloc T[Math.Min(BroadcastRows, part.Rows) * lanes];
        TileOperands<T> tile = new()
        {
            Result = result,
            LeftRowStride = part.LeftRowStride,
            LeftStep = part.LeftDepthStride,
            RightStep = first > 0 ? part.RightDepthStride : lanes,
            ResultRowStride = lanes,
        };
        for (var row = 0; row < part.Rows; row += BroadcastRows)
        {
            var rows = Math.Min(BroadcastRows, part.Rows - row);
            var target = part.Result + row * part.ResultRowStride + first;
            CopyRows(target, part.ResultRowStride, result + overlap, lanes, part.Accumulate ? rows : 0, count);
            for (var depth = 0; depth < part.Depth; depth += BroadcastDepth)
            {
                tile.Steps = Math.Min(BroadcastDepth, part.Depth - depth);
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

    /// <summary>For a depth of less than one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ShallowDot(in ProductPart<T> part)
    {
        for (var column = 0; column < part.Columns; column++)
        {
            var right = part.Right + column * part.RightColumnStride;
            for (var row = 0; row < part.Rows; row++)
            {
                var left = part.Left + row * part.LeftRowStride;
                var result = part.Result + row * part.ResultRowStride + column;
                var sum = part.Accumulate ? *result : T.Zero;
                for (var depth = 0; depth < part.Depth; depth++)
                {
                    sum += left[depth] * right[depth];
                }

                *result = sum;
            }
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
