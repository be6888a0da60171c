using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>A Fractal Heap, in which a large group keeps its links. Only its managed objects can be found.</summary>
internal sealed class HdfFractalHeap
{
    // Fields of the header that are passed over.
    private const int HeapIdLengthBytes = 2;
    private const int FlagsAndLargestObjectBytes = 5;
    private const int StartingRowsBytes = 2;

    // The header's account of huge, tiny and managed objects and of free space.
    private const int StatisticsLengths = 10;
    private const int StatisticsAddresses = 2;

    // A Fractal Heap ID has seven bytes in a link's record: its version and type, then the offset.
    private const int IdTypeBytes = 1;
    private const int MostOffsetBytes = 6;

    private readonly HdfFile file;
    private readonly int tableWidth;
    private readonly long startingBlockSize;
    private readonly long largestDirectBlock;
    private readonly int offsetSize;
    private readonly long root;
    private readonly bool rootIsDirect;

    public HdfFractalHeap(HdfFile file, long address)
    {
        this.file = file;
        var header = file.At(address, "FRHP").Skip(HdfFile.VersionBytes + HeapIdLengthBytes);
        var filterBytes = header.Short();
        if (filterBytes != 0)
        {
            throw file.Unsupported("compressed groups");
        }

        header.Skip(FlagsAndLargestObjectBytes);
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
        var offset = id.Skip(IdTypeBytes).Integer(Math.Min(offsetSize, MostOffsetBytes));
        return file.At(rootIsDirect ? root + offset : Locate(root, offset, depth: 0));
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
