using System.Numerics;

namespace Polyad.Formats.Hdf5;

/// <summary>
/// Walks HDF5's two kinds of B-tree. A tree cannot have more entries than the file has room for, which ends any loop.
/// </summary>
internal static class HdfTrees
{
    private const int TypeBytes = 1;

    /// <summary>A Version 1 B-tree node points to its left and right sibling.</summary>
    private const int Siblings = 2;

    // Version 2 B-trees.
    private const int VersionAndTypeBytes = HdfFile.VersionBytes + TypeBytes;
    private const int NodeOverhead = HdfFile.SignatureBytes + VersionAndTypeBytes + HdfFile.ChecksumBytes;
    private const int SplitAndMergePercentBytes = 2;

    /// <summary>Version 1: for each leaf entry, where its key lies and what it points to.</summary>
    public static IEnumerable<(long Key, long Child)> OldEntries(HdfFile file, long root, int keySize)
    {
        var pending = new Queue<long>(root == HdfFile.Undefined ? [] : [root]);
        var room = Room(file, keySize);
        while (pending.TryDequeue(out var node))
        {
            var cursor = file.At(node, "TREE").Skip(TypeBytes);
            var level = cursor.Byte();
            var count = cursor.Short();
            room = room >= count ? room - count : throw file.Damaged("index");
            cursor.Skip(Siblings * file.AddressSize);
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
        var cursor = file.At(header, "BTHD").Skip(VersionAndTypeBytes);
        var nodeSize = cursor.Word();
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
            most = (own + 1) * most + own;
            totalSizes[level] = BytesFor(most);
        }

        var root = cursor.Skip(SplitAndMergePercentBytes).Address();
        var rootCount = cursor.Short();
        var pending = new Queue<(long Address, long Count, int Level)>([(root, rootCount, depth)]);
        var room = Room(file, recordSize);
        while (pending.TryDequeue(out var node) && node.Address != HdfFile.Undefined)
        {
            room = node.Count >= 0 && room > node.Count ? room - node.Count - 1 : throw file.Damaged("index");
            cursor = file.At(node.Address, node.Level == 0 ? "BTLF" : "BTIN").Skip(VersionAndTypeBytes);
            for (var record = 0; record < node.Count; record++)
            {
                yield return (file.At(cursor.Position), recordSize);
                cursor.Skip(recordSize);
            }

            for (var child = 0; node.Level > 0 && child <= node.Count; child++)
            {
                pending.Enqueue((cursor.Address(), cursor.Integer(countSize), node.Level - 1));
                cursor.Skip(totalSizes[node.Level - 1]);
            }
        }
    }

    private static long Room(HdfFile file, int entrySize) => Math.Min(Limits.Items, file.Bytes.Length / entrySize);

    private static int BytesFor(long count) => BitOperations.Log2((ulong)count) / 8 + 1;
}
