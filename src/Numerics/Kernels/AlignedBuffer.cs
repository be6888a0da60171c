using System.Runtime.CompilerServices;

namespace Polyad.Numerics.Kernels;

/// <summary>
/// Reusable scratch memory whose rows start on cache lines, as a vector that straddles two takes twice as long to load.
/// </summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private static readonly int Line = LineBytes / sizeof(T);

    private Memory<T> memory;

    /// <summary>A matrix with arbitrary contents, valid until the next call.</summary>
    public Strided<T> Reserve(int rows, int columns)
    {
        // An odd number of lines keeps successive rows out of each other's cache sets.
        var stride = ((columns + Line - 1) / Line | 1) * Line;
        var length = checked(rows * stride);
        if (memory.Length < length)
        {
            var array = GC.AllocateUninitializedArray<T>(length + Line, pinned: true);
            var bytesToNextLine = (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (LineBytes - 1));
            memory = array.AsMemory(bytesToNextLine / sizeof(T), length);
        }

        return new Strided<T>(memory, rows, columns, stride);
    }
}
