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
    private const int BroadcastDepth = 64;
    private const int BroadcastRows = 192;
    private const int BroadcastResultBytes = 512 << 10;
    private const int DotDepthBytes = 16 << 10;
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
            RightVectorStride = TSimd.Lanes,
            RightStep = part.RightDepthStride,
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
                        PassRows<BroadcastForm>(tile, Math.Min(BroadcastRows, part.Rows - row), Math.Min(width, last - column) / TSimd.Lanes);
                    }
                }
            }
        }

        if (whole < part.Columns)
        {
            BroadcastEdge(part, whole);
        }
    }

    /// <summary>For operands that are both contiguous along the depth, which is summed in chunks of a fixed length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dot(in ProductPart<T> part)
    {
        var whole = part.Depth - part.Depth % TSimd.Lanes;
        var chunk = DotDepthBytes / sizeof(T);
        var band = DotLeftBytes / sizeof(T) / Math.Min(chunk, part.Depth) / TileRows * TileRows;
        TileOperands<T> tile = new() { LeftRowStride = part.LeftRowStride, RightVectorStride = part.RightColumnStride, ResultRowStride = part.ResultRowStride };
        for (var depth = 0; depth == 0 || depth < whole; depth += chunk)
        {
            tile.Steps = Math.Min(chunk, whole - depth) / TSimd.Lanes;
            tile.Accumulate = part.Accumulate || depth > 0;
            for (var row = 0; row < part.Rows; row += band)
            {
                for (var column = 0; column < part.Columns; column += TileVectors)
                {
                    tile.Left = part.Left + row * part.LeftRowStride + depth;
                    tile.Right = part.Right + column * part.RightColumnStride + depth;
                    tile.Result = part.Result + row * part.ResultRowStride + column;
                    tile.Ahead = tile.Right + TileVectors * part.RightColumnStride;
                    PassRows<DotForm>(tile, Math.Min(band, part.Rows - row), Math.Min(TileVectors, part.Columns - column));
                }
            }
        }

        if (whole < part.Depth)
        {
            DotEdge(part, whole);
        }
    }

    /// <summary>Shares the rows evenly between tiles, as a tile of one or two rows cannot keep the processor busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PassRows<TForm>(TileOperands<T> tile, int rows, int vectors) where TForm : struct
    {
        var tiles = (rows + TileRows - 1) / TileRows;
        var (share, unfetched) = ((TileVectors + tiles - 1) / tiles, TileVectors);
        var (shortRows, longTiles) = Math.DivRem(rows, tiles);
        for (var index = 0; index < tiles; index++)
        {
            var count = index < longTiles ? shortRows + 1 : shortRows;
            tile.AheadVectors = Math.Min(share, unfetched);
            RegisterTile<T, TVector, TSimd, TForm>.Run(count, vectors, tile);
            unfetched -= tile.AheadVectors;
            tile.Ahead += tile.AheadVectors * tile.RightVectorStride;
            tile.Left += count * tile.LeftRowStride;
            tile.Result += count * tile.ResultRowStride;
        }
    }

    /// <summary>The last columns, fewer than a vector, go through padded copies and the same tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BroadcastEdge(in ProductPart<T> part, int first)
    {
        var (lanes, count) = (TSimd.Lanes, part.Columns - first);
        var right = stackalloc T[BroadcastDepth * lanes];
        var result = stackalloc T[BroadcastRows * lanes];
        TileOperands<T> tile = new()
        {
            Right = right,
            Result = result,
            Ahead = right,
            LeftRowStride = part.LeftRowStride,
            LeftStep = part.LeftDepthStride,
            RightStep = lanes,
            ResultRowStride = lanes,
        };
        for (var row = 0; row < part.Rows; row += BroadcastRows)
        {
            var rows = Math.Min(BroadcastRows, part.Rows - row);
            var target = part.Result + row * part.ResultRowStride + first;
            CopyRows(target, part.ResultRowStride, result, lanes, part.Accumulate ? rows : 0, count);
            for (var depth = 0; depth < part.Depth; depth += BroadcastDepth)
            {
                tile.Steps = Math.Min(BroadcastDepth, part.Depth - depth);
                tile.Accumulate = part.Accumulate || depth > 0;
                tile.Left = part.Left + row * part.LeftRowStride + depth * part.LeftDepthStride;
                CopyRows(part.Right + depth * part.RightDepthStride + first, part.RightDepthStride, right, lanes, tile.Steps, count);
                PassRows<BroadcastForm>(tile, rows, 1);
            }

            CopyRows(result, lanes, target, part.ResultRowStride, rows, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DotEdge(in ProductPart<T> part, int first)
    {
        for (var column = 0; column < part.Columns; column++)
        {
            var right = part.Right + column * part.RightColumnStride;
            for (var row = 0; row < part.Rows; row++)
            {
                var left = part.Left + row * part.LeftRowStride;
                var sum = T.Zero;
                for (var depth = first; depth < part.Depth; depth++)
                {
                    sum += left[depth] * right[depth];
                }

                part.Result[row * part.ResultRowStride + column] += sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRows(T* source, nint sourceStride, T* target, nint targetStride, int rows, int count)
    {
        for (var row = 0; row < rows; row++)
        {
            new ReadOnlySpan<T>(source + row * sourceStride, count).CopyTo(new Span<T>(target + row * targetStride, count));
        }
    }
}
