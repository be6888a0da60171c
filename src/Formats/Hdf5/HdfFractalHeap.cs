using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>A Fractal Heap, in which an object keeps many links or attributes.</summary>
internal sealed class HdfFractalHeap
{
    // Fields of the header that are passed over.

    private const int FlagsAndLargestObjectBytes = 5;
    private const int StartingRowsBytes = 2;

    // The header's account of free space, and of huge, tiny and managed objects.
    private const int StatisticsLengths = 9;
    private const int StatisticsAddresses = 1;

    // A Fractal Heap ID has its version and type, then a managed object's offset or a huge object's number.
    private const int IdTypeBytes = 1;
    private const int IdTypeMask = 0x30;
    private const int HugeObject = 0x10;
    private const int MostOffsetBytes = 6;

    private readonly HdfFile file;
    private readonly int tableWidth;
    private readonly long startingBlockSize;
    private readonly long largestDirectBlock;
    private readonly int offsetSize;
    private readonly long root;
    private readonly bool rootIsDirect;
    private readonly int idSize;
    private readonly Lazy<Dictionary<long, long>> hugeObjects;

    public HdfFractalHeap(HdfFile file, long address)
    {
        this.file = file;
        var header = file.At(address, "FRHP").Skip(HdfFile.VersionBytes);
        idSize = header.Short();
        var filterBytes = header.Short();
        if (filterBytes != 0)
        {
            throw file.Unsupported("compressed groups");
        }

        var hugeTree = header.Skip(FlagsAndLargestObjectBytes + file.LengthSize).Address();
        hugeObjects = new(() => ListHugeObjects(hugeTree));
        header.Skip(StatisticsLengths * file.LengthSize + StatisticsAddresses * file.AddressSize);
        tableWidth = header.Short();
        startingBlockSize = header.Length();
        largestDirectBlock = header.Length();
        offsetSize = (int)Sizes.BytesForBits(header.Short());
        root = header.Skip(StartingRowsBytes).Address();
        var rootRows = header.Short();
        rootIsDirect = rootRows == 0;
        if (tableWidth == 0 || startingBlockSize is <= 0 or > int.MaxValue)
        {
            throw file.Damaged("heap");
        }
    }

    public HdfCursor Find(HdfCursor id)
    {
        if ((id.Byte() & IdTypeMask) == HugeObject)
        {
            return file.At(FindHuge(id));
        }

        var offset = id.Integer(Math.Min(offsetSize, MostOffsetBytes));
        return file.At(rootIsDirect ? root + offset : Locate(root, offset, depth: 0));
    }

    /// <summary>An object too large for a block lies by itself. Its ID holds its address, if there is room.</summary>
    private long FindHuge(HdfCursor id)
    {
        if (idSize >= IdTypeBytes + file.AddressSize + file.LengthSize)
        {
            return id.Address();
        }

        var number = id.Integer(Math.Min(idSize - IdTypeBytes, sizeof(long)));
        return hugeObjects.Value.TryGetValue(number, out var address) ? address : throw file.Damaged("heap");
    }

    /// <summary>Each record has an object's address, its length and its number.</summary>
    private Dictionary<long, long> ListHugeObjects(long tree)
    {
        Dictionary<long, long> addresses = [];
        foreach (var (record, _) in HdfTrees.Records(file, tree))
        {
            var address = record.Address();
            addresses[record.Skip(file.LengthSize).Length()] = address;
        }

        return addresses;
    }

    /// <summary>
    /// An indirect block is a table whose rows, after the first two, hold blocks of doubling size. The large ones are
    /// such tables themselves.
    /// </summary>
    private long Locate(long block, long offset, int depth)
    {
        var row = 0;
        var size = startingBlockSize;
        while (offset / tableWidth >= size)
        {
            offset -= tableWidth * size;
            size *= row == 0 ? 1 : 2;
            row++;
        }

        // The entries follow the version, the heap header's address and the block's own offset.
        var entries = file.At(block, "FHIB").Skip(HdfFile.VersionBytes + file.AddressSize + offsetSize);
        var child = entries.Skip((row * tableWidth + offset / size) * file.AddressSize).Address();
        if (size <= largestDirectBlock)
        {
            return child + offset % size;
        }

        return depth < Limits.Nesting ? Locate(child, offset % size, depth + 1) : throw file.Damaged("heap");
    }
}
