using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>Strings, which have a fixed size or else point into a global heap.</summary>
internal sealed class HdfTexts(HdfFile file)
{
    private const int FixedSize = 3;
    private const int VariableSize = 9;

    private readonly Dictionary<(long Heap, long Number), (long Start, long Size)> objects = [];
    private readonly HashSet<long> heaps = [];

    /// <summary>Null if the type is not text. Each string is read when it is asked for.</summary>
    public ListVariable? Open(HdfCursor type, long[] shape, long start)
    {
        var kind = type.Byte() & 15;
        var isString = (type.Integer(3) & 15) == 1;
        var size = type.Integer(4);
        var count = shape.Aggregate(1.0, (product, length) => product * length);
        if (
            !(kind == FixedSize || (kind == VariableSize && isString))
            || size == 0
            || count is not (>= 0 and <= Limits.Events)
        )
        {
            return null;
        }

        return new ListVariable((int)count, index => new TextVariable([
            kind == FixedSize ? file.At(start + index * size).Text(size) : FromHeap(file.At(start + index * size)),
        ]));
    }

    private string FromHeap(HdfCursor pointer)
    {
        var length = pointer.Integer(4);
        var heap = pointer.Address();
        var number = pointer.Integer(4);
        if (length > 0 && heaps.Add(heap))
        {
            var cursor = file.At(heap, "GCOL").Skip(4);
            for (
                var end = heap + cursor.Length();
                cursor.Position + 8 + file.LengthSize <= end && cursor.Short() is > 0 and var found;

            )
            {
                var size = cursor.Skip(6).Length();
                if (
                    size < 0
                    || size > end - cursor.Position
                    || objects.Count > file.Bytes.Length / 8
                    || !objects.TryAdd((heap, found), (cursor.Position, size))
                )
                {
                    throw file.Damaged("heap");
                }

                cursor.Skip((size + 7) / 8 * 8);
            }
        }

        return length == 0 ? ""
            : objects.TryGetValue((heap, number), out var text) ? file.At(text.Start).Text(text.Size)
            : throw file.Damaged("heap");
    }
}
