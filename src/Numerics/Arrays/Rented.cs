using System.Buffers;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics;

/// <summary>
/// A matrix with arbitrary contents, from the shared pool. Fresh memory would cost a page fault for every 4 kB.
/// </summary>
internal sealed class Rented<T>(int rows, int columns) : IDisposable
{
    private readonly T[] array = ArrayPool<T>.Shared.Rent(checked(rows * columns));

    public Memory<T> Values => array.AsMemory(0, rows * columns);

    public Strided<T> View => new(Values, rows, columns);

    public Span<T> Row(int row) => array.AsSpan(row * columns, columns);

    public void Dispose() => ArrayPool<T>.Shared.Return(array);
}
