using Polyad.Formats.Binary;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>Strings, which have a fixed size or else point into a global heap.</summary>
internal sealed class HdfTexts(HdfFile file)
{
    // Global Heap: a collection's header, then objects. Each has an index, a reference count, reserved bytes and a
    // size.
    private const int HeaderReservedBytes = 3;
    private const int ObjectIndexBytes = 2;
    private const int CountAndReservedBytes = 6;
    private const int ObjectAlignment = 8;

    private readonly Dictionary<(long Heap, long Number), (long Start, long Size)> objects = [];
    private readonly HashSet<long> heaps = [];

    /// <summary>Null if the type is not text. Each string is read when it is asked for.</summary>
    public ListVariable? Open(HdfDatatype type, long[] shape, long start) =>
        Open(type, shape, index => file.At(start + index * type.Size));

    /// <param name="valueAt">Where each value lies; null for one that was never written.</param>
    public ListVariable? Open(HdfDatatype type, long[] shape, Func<int, HdfCursor?> valueAt)
    {
        var count = shape.Aggregate(1.0, (product, length) => product * length);
        if (!type.IsText || type.Size == 0 || count is not (>= 0 and <= Limits.Events))
        {
            return null;
        }

        return new ListVariable((int)count, index => new TextVariable([
            valueAt(index) is { } value ? TextAt(value) : "",
        ]));

        string TextAt(HdfCursor value) => type.Class == HdfTypeClass.String ? value.Text(type.Size) : FromHeap(value);
    }

    /// <param name="pointer">The string's length, then its Global Heap ID.</param>
    private string FromHeap(HdfCursor pointer)
    {
        var length = pointer.Word();
        var heap = pointer.Address();
        var number = pointer.Word();
        if (length == 0)
        {
            return "";
        }

        if (heaps.Add(heap))
        {
            ListObjects(heap);
        }

        return objects.TryGetValue((heap, number), out var text)
            ? file.At(text.Start).Text(text.Size)
            : throw file.Damaged("heap");
    }

    private void ListObjects(long heap)
    {
        var cursor = file.At(heap, "GCOL").Skip(HdfFile.VersionBytes + HeaderReservedBytes);
        var end = heap + cursor.Length();
        var objectHeaderBytes = ObjectIndexBytes + CountAndReservedBytes + file.LengthSize;

        // Object 0 is the free space, and comes last.
        while (cursor.Position + objectHeaderBytes <= end && cursor.Short() is > 0 and var number)
        {
            var size = cursor.Skip(CountAndReservedBytes).Length();
            var fits =
                size >= 0 && size <= end - cursor.Position && objects.Count <= file.Bytes.Length / ObjectAlignment;
            if (!fits || !objects.TryAdd((heap, number), (cursor.Position, size)))
            {
                throw file.Damaged("heap");
            }

            cursor.Skip(Sizes.Padded(size, ObjectAlignment));
        }
    }
}
