using System.Numerics;

namespace Polyad.Formats.Hdf5;

/// <summary>
/// Walks HDF5's two kinds of B-tree. A tree cannot have more entries than the file has room for, which ends any loop.
/// </summary>
internal static class HdfTrees
{
    private const int NodeOverhead = 10;

    /// <summary>Version 1: for each leaf entry, where its key lies and what it points to.</summary>
    public static IEnumerable<(long Key, long Child)> OldEntries(HdfFile file, long root, int keySize)
    {
        var pending = new Queue<long>(root == HdfFile.Undefined ? [] : [root]);
        var room = Room(file, keySize);
        while (pending.TryDequeue(out var node))
        {
            var cursor = file.At(node, "TREE").Skip(1);
            var level = cursor.Byte();
            var count = cursor.Short();
            room = room >= count ? room - count : throw file.Damaged("index");
            cursor.Skip(2 * file.AddressSize);
            for (var entry = 0; entry < count; entry++)
            {
                var key = cursor.Position;
                var child = cursor.Skip(keySize).Address();
                if (level == 0)
                {
                    yield return (key, child);
                }
                else
                {
                    pending.Enqueue(child);
                }
            }
        }
    }

    /// <summary>Version 2: each record and its size.</summary>
    public static IEnumerable<(HdfCursor Record, int Size)> Records(HdfFile file, long header)
    {
        var cursor = file.At(header, "BTHD").Skip(2);
        var nodeSize = cursor.Integer(4);
        var recordSize = cursor.Short();
        var depth = cursor.Short();
        if (recordSize == 0 || depth > Limits.Nesting)
        {
            throw file.Damaged("index");
        }

        // A pointer to a child counts its records, and those below it, in as few bytes as the most that fit would need.
        var most = (nodeSize - NodeOverhead) / recordSize;
        var countSize = BytesFor(most);
        var totalSizes = new int[depth + 1];
        for (var level = 1; level <= depth; level++)
        {
            var pointer = file.AddressSize + countSize + totalSizes[level - 1];
            var own = (nodeSize - NodeOverhead - pointer) / (recordSize + pointer);
            totalSizes[level] = BytesFor(most = (own + 1) * most + own);
        }

        var pending = new Queue<(long Address, long Count, int Level)>([
            (cursor.Skip(2).Address(), cursor.Short(), depth),
        ]);
        for (var room = Room(file, recordSize); pending.TryDequeue(out var node) && node.Address != HdfFile.Undefined; )
        {
            room = node.Count >= 0 && room > node.Count ? room - node.Count - 1 : throw file.Damaged("index");
            cursor = file.At(node.Address, node.Level == 0 ? "BTLF" : "BTIN").Skip(2);
            for (var record = 0; record < node.Count; record++, cursor.Skip(recordSize))
            {
                yield return (file.At(cursor.Position), recordSize);
            }

            for (var child = 0; node.Level > 0 && child <= node.Count; child++, cursor.Skip(totalSizes[node.Level - 1]))
            {
                pending.Enqueue((cursor.Address(), cursor.Integer(countSize), node.Level - 1));
            }
        }
    }

    private static long Room(HdfFile file, int entrySize) => Math.Min(Limits.Items, file.Bytes.Length / entrySize);

    private static int BytesFor(long count) => BitOperations.Log2((ulong)count) / 8 + 1;
}
