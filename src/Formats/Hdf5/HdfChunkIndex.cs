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
    // Data Layout Message, chunked. Version 3 always has a Version 1 B-tree; later ones name their index.
    private const int OldVersion = 3;
    private const int OldSizeBytes = 4;
    private const int DoNotFilterPartialChunks = 0x01;
    private const int SingleIndexWithFilter = 0x02;

    // The Indexing Type Information, which the index's own header repeats.
    private const int FixedArrayInfoBytes = 1;
    private const int ExtensibleArrayInfoBytes = 5;
    private const int TreeInfoBytes = 6;

    // Fields of an entry, record or key.
    private const int ChunkSizeBytes = 4;
    private const int FilterMaskBytes = 4;
    private const int CoordinateBytes = 8;

    // Fixed Array and Extensible Array.
    private const int VersionAndClientBytes = 2;
    private const int ExtensibleStatistics = 6;

    /// <summary>Keeps a damaged Page Bits field from overflowing the size of a page.</summary>
    private const int PageBitsMask = 31;

    private readonly HdfFile file;
    private readonly long[] grid;
    private readonly long address;
    private readonly Kind kind;
    private readonly HdfChunk single;
    private readonly int[] axisOrder;
    private readonly long[] largestGrid;
    private readonly Lazy<Dictionary<long, HdfChunk>> tree;

    /// <summary>The Chunk Indexing Type.</summary>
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
        var isOld = version == OldVersion;
        var flags = isOld ? 0 : layout.Byte();
        var rank = layout.Byte() - 1;
        address = isOld ? layout.Address() : 0;
        var sizeBytes = isOld ? OldSizeBytes : layout.Byte();
        long[] sizes = [.. shape.Select(_ => layout.Integer(sizeBytes))];
        if (rank != shape.Length || rank == 0 || sizes.Any(size => size < 1) || layout.Integer(sizeBytes) != valueSize)
        {
            throw file.Damaged("layout");
        }

        var chunkBytes = sizes.Aggregate((double)valueSize, (product, size) => product * size);
        Limits.Check(file.Path, chunkBytes, Limits.FieldBytes, "bytes in one chunk");
        ChunkShape = [.. sizes.Select(size => (int)size)];
        ChunkBytes = (int)chunkBytes;
        EdgesAreUnfiltered = (flags & DoNotFilterPartialChunks) != 0;
        grid = [.. shape.Zip(sizes, (length, size) => (length + size - 1) / size)];
        largestGrid = [.. largest.Zip(sizes, (length, size) => (length + size - 1) / size)];
        InflatedBytes.CheckRatio(
            file.Path,
            grid.Aggregate(chunkBytes, (product, size) => product * size),
            file.Bytes.Length
        );
        axisOrder = [.. Enumerable.Range(0, rank).OrderBy(axis => largest[axis] >= 0)];
        tree = new(ReadTree);
        if (!isOld)
        {
            kind = (Kind)layout.Byte();
            single =
                kind == Kind.Single && (flags & SingleIndexWithFilter) != 0
                    ? new(0, layout.Length(), layout.Integer(FilterMaskBytes))
                    : new(0, ChunkBytes, 0);
            var infoBytes = kind switch
            {
                Kind.FixedArray => FixedArrayInfoBytes,
                Kind.ExtensibleArray => ExtensibleArrayInfoBytes,
                Kind.Tree => TreeInfoBytes,
                _ => 0,
            };
            address = layout.Skip(infoBytes).Address();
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
        if (address == HdfFile.Undefined)
        {
            return null;
        }

        return kind switch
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
                var chunk = ReadEntry(record, size - CoordinateBytes * grid.Length);
                Add(chunk, [.. grid.Select(_ => record.Integer(CoordinateBytes))]);
            }

            return chunks;
        }

        // A key has one coordinate more than the dataset has axes.
        var keySize = ChunkSizeBytes + FilterMaskBytes + CoordinateBytes * (grid.Length + 1);
        foreach (var (key, child) in HdfTrees.OldEntries(file, address, keySize))
        {
            var cursor = file.At(key);
            var chunk = new HdfChunk(child, cursor.Integer(ChunkSizeBytes), cursor.Integer(FilterMaskBytes));
            Add(chunk, [.. ChunkShape.Select(size => cursor.Integer(CoordinateBytes) / size)]);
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
                : new(start, entry.Integer(size - file.AddressSize - FilterMaskBytes), entry.Integer(FilterMaskBytes));
        return start == HdfFile.Undefined ? null : chunk;
    }

    private HdfChunk? InFixedArray(long index)
    {
        var header = file.At(address, "FAHD").Skip(VersionAndClientBytes);
        var entrySize = header.Byte();
        var perPage = 1L << (header.Byte() & PageBitsMask);
        var count = header.Length();
        var block = header.Address();
        if (block == HdfFile.Undefined)
        {
            return null;
        }

        var start = AfterPrefix(block, "FADB");
        if (count <= perPage)
        {
            return ReadEntry(file.At(start + index * entrySize), entrySize);
        }

        // A paged block starts with a bitmap of the pages that were written.
        var pages = (count + perPage - 1) / perPage;
        return IsSet(start, index / perPage)
            ? InPages(start + Sizes.BytesForBits(pages), index, perPage, entrySize)
            : null;
    }

    /// <summary>
    /// A few entries lie in the index block. The rest are in data blocks, in groups that by turns double the blocks'
    /// size and their number. The index block points at the blocks of the first groups, and at a secondary block for
    /// each later one.
    /// </summary>
    private HdfChunk? InExtensibleArray(long index)
    {
        var header = file.At(address, "EAHD").Skip(VersionAndClientBytes);
        var entrySize = header.Byte();
        var offsetSize = Sizes.BytesForBits(header.Byte());
        var inline = header.Byte();
        var smallest = Math.Max(1, header.Byte());
        var pointers = header.Byte();
        var perPage = 1L << (header.Byte() & PageBitsMask);
        var indexBlock = header.Skip(ExtensibleStatistics * file.LengthSize).Address();
        var entries = AfterPrefix(indexBlock, "EAIB");
        if (index < inline)
        {
            return ReadEntry(file.At(entries + index * entrySize), entrySize);
        }

        var group = BitOperations.Log2((ulong)((index - inline) / smallest + 1));
        var blockCount = 1L << (group / 2);
        var perBlock = (1L << ((group + 1) / 2)) * smallest;
        var beforeGroup = inline + ((1L << group) - 1) * smallest;
        var (block, within) = Math.DivRem(index - beforeGroup, Math.Max(1, perBlock));
        var table = entries + inline * entrySize;
        var directGroups = 2 * BitOperations.Log2((uint)pointers);
        if (group < directGroups)
        {
            block += Enumerable.Range(0, group).Sum(earlier => 1L << (earlier / 2));
        }
        else
        {
            var directBlocks = 2 * (pointers - 1);
            var secondary = file.At(table + (directBlocks + group - directGroups) * file.AddressSize).Address();
            if (secondary == HdfFile.Undefined)
            {
                return null;
            }

            var bitmap = AfterPrefix(secondary, "EASB") + offsetSize;
            var pages = perBlock > perPage ? perBlock / perPage : 0;
            if (pages > 0 && !IsSet(bitmap, block * pages + within / perPage))
            {
                return null;
            }

            table = bitmap + blockCount * Sizes.BytesForBits(pages);
        }

        var data = file.At(table + block * file.AddressSize).Address();
        if (data == HdfFile.Undefined)
        {
            return null;
        }

        var start = AfterPrefix(data, "EADB") + offsetSize;
        return perBlock > perPage
            ? InPages(start, within, perPage, entrySize)
            : ReadEntry(file.At(start + within * entrySize), entrySize);
    }

    /// <summary>
    /// An array's blocks begin with a signature, a version, a client and the address of their header.
    /// </summary>
    private long AfterPrefix(long block, string signature) =>
        file.At(block, signature).Position + VersionAndClientBytes + file.AddressSize;

    /// <summary>The block's prefix and each of its pages end with a checksum.</summary>
    private HdfChunk? InPages(long prefixEnd, long index, long perPage, int entrySize) =>
        ReadEntry(file.At(prefixEnd + (1 + index / perPage) * HdfFile.ChecksumBytes + index * entrySize), entrySize);

    private bool IsSet(long bitmap, long bit) => (file.At(bitmap + bit / 8).Byte() & (0x80 >> (int)(bit % 8))) != 0;
}
