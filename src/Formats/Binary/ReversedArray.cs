using Polyad.Numerics;

namespace Polyad.Formats.Binary;

/// <summary>
/// An array with its axes in the opposite order, which turns column-major storage into row-major values.
/// </summary>
internal sealed class ReversedArray(ArrayData stored)
    : ArrayData(stored.Path, [.. Enumerable.Reverse(stored.Shape).Select(size => (long)size)])
{
    /// <summary>The same values, first index fastest.</summary>
    public ArrayData Stored => stored;

    public override void Read(int[] start, int[] count, Span<double> destination)
    {
        int[] storedCount = [.. Enumerable.Reverse(count)];
        destination = destination[..checked((int)count.EntryCount())];
        stored.Read([.. Enumerable.Reverse(start)], storedCount, destination);
        if (count.Count(size => size > 1) > 1)
        {
            AxisOrder
                .Permute<double>(destination, storedCount, [.. Enumerable.Range(0, count.Length).Reverse()])
                .CopyTo(destination);
        }
    }
}
