namespace Polyad.Numerics.Kernels;

/// <summary>One thread's part of result = left · right, as pointers. Strides count elements.</summary>
internal unsafe struct ProductPart<T>
    where T : unmanaged
{
    public T* Left,
        Right,
        Result;
    public int Rows,
        Columns,
        Depth;
    public nint LeftRowStride,
        LeftDepthStride,
        RightDepthStride,
        RightColumnStride,
        ResultRowStride;
    public bool Accumulate;
}
