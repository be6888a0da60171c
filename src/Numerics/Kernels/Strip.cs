using System.Runtime.CompilerServices;

namespace Polyad.Numerics.Kernels;

/// <summary>Up to four vectors, held in registers.</summary>
internal unsafe struct Strip<T, TVector, TSimd, TWidth>
    where T : unmanaged
    where TVector : struct
    where TSimd : struct, ISimd<TVector, T>
    where TWidth : struct, ICount
{
    private TVector v0;
    private TVector v1;
    private TVector v2;
    private TVector v3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(T* source)
    {
        v0 = TSimd.Load(source);
        if (TWidth.Value > 1)
            v1 = TSimd.Load(source + TSimd.Lanes);
        if (TWidth.Value > 2)
            v2 = TSimd.Load(source + 2 * TSimd.Lanes);
        if (TWidth.Value > 3)
            v3 = TSimd.Load(source + 3 * TSimd.Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TVector factor, in Strip<T, TVector, TSimd, TWidth> other)
    {
        v0 = TSimd.MultiplyAdd(factor, other.v0, v0);
        if (TWidth.Value > 1)
            v1 = TSimd.MultiplyAdd(factor, other.v1, v1);
        if (TWidth.Value > 2)
            v2 = TSimd.MultiplyAdd(factor, other.v2, v2);
        if (TWidth.Value > 3)
            v3 = TSimd.MultiplyAdd(factor, other.v3, v3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RaiseTo(TVector floor)
    {
        v0 = TSimd.Max(v0, floor);
        if (TWidth.Value > 1)
            v1 = TSimd.Max(v1, floor);
        if (TWidth.Value > 2)
            v2 = TSimd.Max(v2, floor);
        if (TWidth.Value > 3)
            v3 = TSimd.Max(v3, floor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(T* result)
    {
        TSimd.Store(v0, result);
        if (TWidth.Value > 1)
            TSimd.Store(v1, result + TSimd.Lanes);
        if (TWidth.Value > 2)
            TSimd.Store(v2, result + 2 * TSimd.Lanes);
        if (TWidth.Value > 3)
            TSimd.Store(v3, result + 3 * TSimd.Lanes);
    }
}

/// <summary>
/// A small number known at compile time, so that the JIT drops the rows and vectors that a tile lacks.
/// </summary>
internal interface ICount
{
    static abstract int Value { get; }
}

internal readonly struct One : ICount
{
    public static int Value => 1;
}

internal readonly struct Two : ICount
{
    public static int Value => 2;
}

internal readonly struct Three : ICount
{
    public static int Value => 3;
}

internal readonly struct Four : ICount
{
    public static int Value => 4;
}

internal readonly struct Five : ICount
{
    public static int Value => 5;
}

internal readonly struct Six : ICount
{
    public static int Value => 6;
}
