using System.Numerics;
using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <param name="SkippedFilters">A bit for each filter that was not applied to this chunk.</param>
internal readonly record struct HdfChunk(long Address, long Size, long SkippedFilters);

/// <summary>
/// Finds where a chunk lies from its cell in the grid of chunks, with any of HDF5's six kinds of index.
/// </summary>
internal sealed class HdfChunkIndex
{
    private const int Checksum = 4;

    private readonly HdfFile file;
    private readonly long[] grid;
    private readonly long address;
    private readonly Kind kind;
    private readonly HdfChunk single;
    private readonly int[] axisOrder;
    private readonly long[] largestGrid;
    private readonly Lazy<Dictionary<long, HdfChunk>> tree;

    private enum Kind
    {
        OldTree,
        Single,
        Implicit,
        FixedArray,
        ExtensibleArray,
        Tree,
    }

    /// <param name="layout">The layout message, just after its class.</param>
    /// <param name="largest">How far each axis may grow; negative for no limit.</param>
    public HdfChunkIndex(HdfFile file, HdfCursor layout, int version, long[] shape, long[] largest, int valueSize)
    {
        this.file = file;
        var flags = version == 3 ? 0 : layout.Byte();
        var rank = layout.Byte() - 1;
        (address, var sizeBytes) = version == 3 ? (layout.Address(), 4) : (0, layout.Byte());
        long[] sizes = [.. shape.Select(_ => layout.Integer(sizeBytes))];
        if (rank != shape.Length || rank == 0 || sizes.Any(size => size < 1) || layout.Integer(sizeBytes) != valueSize)
        {
            throw file.Damaged("layout");
        }

        var chunkBytes = sizes.Aggregate((double)valueSize, (product, size) => product * size);
        Limits.Check(file.Path, chunkBytes, Limits.FieldBytes, "bytes in one chunk");
        ChunkShape = [.. sizes.Select(size => (int)size)];
        ChunkBytes = (int)chunkBytes;
        EdgesAreUnfiltered = (flags & 1) != 0;
        grid = [.. shape.Zip(sizes, (length, size) => (length + size - 1) / size)];
        largestGrid = [.. largest.Zip(sizes, (length, size) => (length + size - 1) / size)];
        InflatedBytes.CheckRatio(
            file.Path,
            grid.Aggregate(chunkBytes, (product, size) => product * size),
            file.Bytes.Length
        );
        axisOrder = [.. Enumerable.Range(0, rank).OrderBy(axis => largest[axis] >= 0)];
        tree = new(ReadTree);
        if (version > 3)
        {
            kind = (Kind)layout.Byte();
            single =
                kind == Kind.Single && (flags & 2) != 0
                    ? new(0, layout.Length(), layout.Integer(4))
                    : new(0, ChunkBytes, 0);
            address = layout
                .Skip(
                    kind switch
                    {
                        Kind.FixedArray => 1,
                        Kind.ExtensibleArray => 5,
                        Kind.Tree => 6,
                        _ => 0,
                    }
                )
                .Address();
        }
    }

    public int[] ChunkShape { get; }

    public int ChunkBytes { get; }

    public bool EdgesAreUnfiltered { get; }

    public long Number(IEnumerable<long> cell) =>
        cell.Zip(grid).Aggregate(0L, (number, axis) => number * axis.Second + axis.First);

    /// <summary>Null for a chunk that was never written.</summary>
    public HdfChunk? Find(long[] cell)
    {
        // Arrays number the chunks of the largest grid, with an axis that has no limit first.
        var index = axisOrder.Aggregate(0L, (number, axis) => number * largestGrid[axis] + cell[axis]);
        return address == HdfFile.Undefined
            ? null
            : kind switch
            {
                Kind.OldTree or Kind.Tree => tree.Value.TryGetValue(Number(cell), out var chunk) ? chunk : null,
                Kind.Single => single with { Address = address },
                Kind.Implicit => new HdfChunk(address + index * ChunkBytes, ChunkBytes, 0),
                Kind.FixedArray when index >= 0 => InFixedArray(index),
                Kind.ExtensibleArray when index >= 0 => InExtensibleArray(index),
                _ => throw file.Damaged("layout"),
            };
    }

    private Dictionary<long, HdfChunk> ReadTree()
    {
        var chunks = new Dictionary<long, HdfChunk>();
        void Add(HdfChunk? chunk, long[] cell)
        {
            if (chunk is not null && cell.Zip(grid).All(axis => axis.First >= 0 && axis.First < axis.Second))
            {
                chunks[Number(cell)] = chunk.Value;
            }
        }

        if (kind == Kind.Tree)
        {
            foreach (var (record, size) in HdfTrees.Records(file, address))
            {
                Add(ReadEntry(record, size - 8 * grid.Length), [.. grid.Select(_ => record.Integer(8))]);
            }

            return chunks;
        }

        foreach (var (key, child) in HdfTrees.OldEntries(file, address, 16 + 8 * grid.Length))
        {
            var cursor = file.At(key);
            Add(
                new HdfChunk(child, cursor.Integer(4), cursor.Integer(4)),
                [.. ChunkShape.Select(size => cursor.Integer(8) / size)]
            );
        }

        return chunks;
    }

    /// <summary>An address alone or, where there are filters, also a size and a mask.</summary>
    private HdfChunk? ReadEntry(HdfCursor entry, int size)
    {
        var start = entry.Address();
        HdfChunk chunk =
            size == file.AddressSize
                ? new(start, ChunkBytes, 0)
                : new(start, entry.Integer(size - file.AddressSize - 4), entry.Integer(4));
        return start == HdfFile.Undefined ? null : chunk;
    }

    private HdfChunk? InFixedArray(long index)
    {
        var header = file.At(address, "FAHD").Skip(2);
        var entrySize = header.Byte();
        var perPage = 1L << (header.Byte() & 31);
        var count = header.Length();
        var block = header.Address();
        if (block == HdfFile.Undefined)
        {
            return null;
        }

        var start = file.At(block, "FADB").Position + 2 + file.AddressSize;
        return count <= perPage ? ReadEntry(file.At(start + index * entrySize), entrySize)
            : IsSet(start, index / perPage)
                ? InPages(start + ((count + perPage - 1) / perPage + 7) / 8, index, perPage, entrySize)
            : null;
    }

    /// <summary>
    /// A few entries lie in the index block. The rest are in data blocks, in groups that by turns double the blocks'
    /// size and their number. The index block points at the blocks of the first groups, and at a secondary block for
    /// each later one.
    /// </summary>
    private HdfChunk? InExtensibleArray(long index)
    {
        var header = file.At(address, "EAHD").Skip(2);
        var entrySize = header.Byte();
        var offsetSize = (header.Byte() + 7) / 8;
        var inline = header.Byte();
        var smallest = Math.Max(1, header.Byte());
        var pointers = header.Byte();
        var perPage = 1L << (header.Byte() & 31);
        var entries = file.At(header.Skip(6 * file.LengthSize).Address(), "EAIB").Position + 2 + file.AddressSize;
        if (index < inline)
        {
            return ReadEntry(file.At(entries + index * entrySize), entrySize);
        }

        var group = BitOperations.Log2((ulong)((index - inline) / smallest + 1));
        var blockCount = 1L << (group / 2);
        var perBlock = (1L << ((group + 1) / 2)) * smallest;
        var (block, within) = Math.DivRem(index - inline - ((1L << group) - 1) * smallest, Math.Max(1, perBlock));
        var table = entries + inline * entrySize;
        var directGroups = 2 * BitOperations.Log2((uint)pointers);
        if (group < directGroups)
        {
            block += Enumerable.Range(0, group).Sum(earlier => 1L << (earlier / 2));
        }
        else
        {
            var secondary = file.At(table + (2 * (pointers - 1) + group - directGroups) * file.AddressSize).Address();
            if (secondary == HdfFile.Undefined)
            {
                return null;
            }

            var bitmap = file.At(secondary, "EASB").Position + 2 + file.AddressSize + offsetSize;
            var pages = perBlock > perPage ? perBlock / perPage : 0;
            if (pages > 0 && !IsSet(bitmap, block * pages + within / perPage))
            {
                return null;
            }

            table = bitmap + blockCount * ((pages + 7) / 8);
        }

        var data = file.At(table + block * file.AddressSize).Address();
        if (data == HdfFile.Undefined)
        {
            return null;
        }

        var start = file.At(data, "EADB").Position + 2 + file.AddressSize + offsetSize;
        return perBlock > perPage
            ? InPages(start, within, perPage, entrySize)
            : ReadEntry(file.At(start + within * entrySize), entrySize);
    }

    private HdfChunk? InPages(long prefixEnd, long index, long perPage, int entrySize) =>
        ReadEntry(file.At(prefixEnd + (1 + index / perPage) * Checksum + index * entrySize), entrySize);

    private bool IsSet(long bitmap, long bit) => (file.At(bitmap + bit / 8).Byte() & (0x80 >> (int)(bit % 8))) != 0;
}
