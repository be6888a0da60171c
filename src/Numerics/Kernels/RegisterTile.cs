using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Polyad.Numerics.Kernels;

/// <summary>Where one tile's operands lie. All strides count elements.</summary>
internal unsafe struct TileOperands<T>
    where T : unmanaged
{
    public T* Left;
    public T* Right;
    public T* Result;
    public nint LeftRowStride;
    public nint LeftStep;
    public nint RightStep;
    public nint ResultRowStride;
    public nint AheadStride;
    public int Steps;
    public bool Accumulate;

    /// <summary>
    /// A later piece of the tensor, of which so many lines, <see cref="AheadStride"/> apart, are prefetched.
    /// </summary>
    public T* Ahead;
    public int AheadLines;
}

/// <summary>
/// The innermost loop of every product: up to 6 rows of the left operand times up to 4 vectors of the right one, held
/// in registers. It has two forms. In the broadcast form a step takes one number from each left row. In the dot form it
/// takes one 128-bit lane, and each entry of the result is a lane, which the caller sums.
/// An entry sees the same operations in the same order whatever the tile's size, so edge tiles round as full ones do.
/// </summary>
internal static unsafe class RegisterTile<T, TVector, TSimd, TForm>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : struct
    where TSimd : struct, ISimd<TVector, T>
    where TForm : struct
{
    /// <summary>Four vectors need 29 registers; processors with only 16 take two.</summary>
    public static int MaxVectors => TSimd.Lanes * sizeof(T) == 64 || AdvSimd.Arm64.IsSupported ? 4 : 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run(int rows, int vectors, in TileOperands<T> tile)
    {
        switch (vectors)
        {
            case 4:
                Run<Four>(rows, tile);
                break;
            case 3:
                Run<Three>(rows, tile);
                break;
            case 2:
                Run<Two>(rows, tile);
                break;
            default:
                Run<One>(rows, tile);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TWidth>(int rows, in TileOperands<T> tile)
        where TWidth : struct, ICount
    {
        switch (rows)
        {
            case 6:
                Run<Six, TWidth>(tile);
                break;
            case 5:
                Run<Five, TWidth>(tile);
                break;
            case 4:
                Run<Four, TWidth>(tile);
                break;
            case 3:
                Run<Three, TWidth>(tile);
                break;
            case 2:
                Run<Two, TWidth>(tile);
                break;
            default:
                Run<One, TWidth>(tile);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Run<TRows, TWidth>(in TileOperands<T> tile)
        where TRows : struct, ICount
        where TWidth : struct, ICount
    {
        // Any call left in this method would push the accumulators out of their registers, and the JIT inlines only so
        // much.
        var dot = typeof(TForm) == typeof(DotForm);
        Strip<T, TVector, TSimd, TWidth> c0 = default;
        Strip<T, TVector, TSimd, TWidth> c1 = default;
        Strip<T, TVector, TSimd, TWidth> c2 = default;
        Strip<T, TVector, TSimd, TWidth> c3 = default;
        Strip<T, TVector, TSimd, TWidth> c4 = default;
        Strip<T, TVector, TSimd, TWidth> c5 = default;
        Strip<T, TVector, TSimd, TWidth> b = default;
        if (tile.Accumulate)
        {
            c0.Load(tile.Result);
            if (TRows.Value > 1)
                c1.Load(tile.Result + tile.ResultRowStride);
            if (TRows.Value > 2)
                c2.Load(tile.Result + 2 * tile.ResultRowStride);
            if (TRows.Value > 3)
                c3.Load(tile.Result + 3 * tile.ResultRowStride);
            if (TRows.Value > 4)
                c4.Load(tile.Result + 4 * tile.ResultRowStride);
            if (TRows.Value > 5)
                c5.Load(tile.Result + 5 * tile.ResultRowStride);
        }

        T* left = tile.Left;
        T* right = tile.Right;

        // With nothing to fetch ahead, the prefetches aim at what is being read anyway, which spares a branch.
        T* streamed = dot ? left : right;
        T* ahead = tile.AheadLines > 0 ? tile.Ahead : streamed;
        nint row = tile.LeftRowStride;
        nint leftStep = dot ? Vector128<T>.Count : tile.LeftStep;
        nint rightStep = tile.RightStep;
        nint apart = tile.AheadLines > 1 ? tile.AheadStride : 0;
        nint turns = tile.AheadLines > 2 ? 3 : 1;
        var many = tile.AheadLines > (dot ? 4 : 2);
        for (nint step = tile.Steps; step > 0; step--)
        {
            // A step of the dot form takes a quarter of a cache line from each row, so the rows ahead take turns.
            if (Sse.IsSupported && dot)
            {
                Sse.Prefetch1(ahead + (step & turns) * apart);
                if (many)
                    Sse.Prefetch1(ahead + (4 + (step & 1)) * apart);
            }
            else if (Sse.IsSupported)
            {
                Sse.Prefetch1(ahead);
                Sse.Prefetch1(ahead + apart);
                if (many)
                    Sse.Prefetch1(ahead + 2 * apart);
                if (many)
                    Sse.Prefetch1(ahead + 3 * apart);
            }

            b.Load(right);
            c0.Add(Take(left), b);
            if (TRows.Value > 1)
                c1.Add(Take(left + row), b);
            if (TRows.Value > 2)
                c2.Add(Take(left + 2 * row), b);
            if (TRows.Value > 3)
                c3.Add(Take(left + 3 * row), b);
            if (TRows.Value > 4)
                c4.Add(Take(left + 4 * row), b);
            if (TRows.Value > 5)
                c5.Add(Take(left + 5 * row), b);
            left += leftStep;
            right += rightStep;
            ahead += dot ? leftStep : rightStep;
        }

        c0.Store(tile.Result);
        if (TRows.Value > 1)
            c1.Store(tile.Result + tile.ResultRowStride);
        if (TRows.Value > 2)
            c2.Store(tile.Result + 2 * tile.ResultRowStride);
        if (TRows.Value > 3)
            c3.Store(tile.Result + 3 * tile.ResultRowStride);
        if (TRows.Value > 4)
            c4.Store(tile.Result + 4 * tile.ResultRowStride);
        if (TRows.Value > 5)
            c5.Store(tile.Result + 5 * tile.ResultRowStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Take(T* left) =>
        typeof(TForm) == typeof(DotForm) ? TSimd.BroadcastLane(left) : TSimd.Broadcast(*left);
}

internal readonly struct BroadcastForm;

internal readonly struct DotForm;
