namespace Polyad.Numerics.Kernels;

/// <summary>One thread's part of result = left · right, as pointers. Strides count elements.</summary>
internal unsafe struct ProductPart<T>
    where T : unmanaged
{
    public T* Left;
    public T* Right;
    public T* Result;
    public int Rows;
    public int Columns;
    public int Depth;
    public nint LeftRowStride;
    public nint LeftDepthStride;
    public nint RightDepthStride;
    public nint RightColumnStride;
    public nint ResultRowStride;
    public bool Accumulate;
}
