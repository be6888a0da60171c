namespace Polyad.Formats.Hdf5;

/// <param name="Address">For a link, <see cref="HdfFile.Undefined"/>.</param>
/// <param name="Target">The path that a soft link names.</param>
internal readonly record struct HdfMember(string Name, long Address, string? Target = null);

/// <summary>
/// The members of a group, in any of the three ways that HDF5 stores them. Soft and external links are not followed.
/// </summary>
internal static class HdfGroup
{
    // Local Heap: version and reserved bytes, the data segment's size, the free list's offset, the segment's address.
    private const int HeapVersionBytes = 4;
    private const int LongestName = 256;

    // Symbol Table Node: version and a reserved byte. Each entry ends with a cache type, reserved bytes and a
    // scratch-pad.
    private const int NodeVersionBytes = 2;
    private const int EntryCacheBytes = 24;
    private const int CachesSoftLink = 2;
    private const int CacheReservedBytes = 4;

    // Link Message: its flags, and the optional fields that they announce.
    private const int NameWidthMask = 0x03;
    private const int HasCreationOrder = 0x04;
    private const int HasLinkType = 0x08;
    private const int HasCharacterSet = 0x10;
    private const int CreationOrderBytes = 8;
    private const int CharacterSetBytes = 1;
    private const int HardLink = 0;
    private const int SoftLink = 1;

    /// <summary>Among the Link Info Message's flags.</summary>
    private const int TracksCreationOrder = 0x01;

    /// <summary>In the B-tree of link names, this precedes the heap ID.</summary>
    private const int NameHashBytes = 4;

    /// <summary>In order of name.</summary>
    public static HdfMember[] Members(HdfObject group)
    {
        var file = group.File;
        var members = group.Find(HdfMessage.SymbolTable) is { } table
            ? FromSymbolTable(file, table.Address(), table.Address())
            : group.All(HdfMessage.Link).Concat(DenseLinks(file, group.Find(HdfMessage.LinkInfo))).Select(ReadLink);
        HdfMember[] all = [.. members.Take(Limits.Variables + 1)];
        Limits.Check(file.Path, all.Length, Limits.Variables, "members in one group");
        return [.. all.OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    private static IEnumerable<HdfMember> FromSymbolTable(HdfFile file, long tree, long heap)
    {
        var names = file.At(heap, "HEAP").Skip(HeapVersionBytes + 2 * file.LengthSize).Address();
        foreach (var (_, node) in HdfTrees.OldEntries(file, tree, file.LengthSize))
        {
            var cursor = file.At(node, "SNOD").Skip(NodeVersionBytes);
            for (var left = cursor.Short(); left > 0; left--, cursor.Skip(EntryCacheBytes))
            {
                var name = NameAt(cursor.Length());
                var address = cursor.Address();
                var cache = file.At(cursor.Position);
                yield return cache.Word() == CachesSoftLink
                    ? new HdfMember(name, HdfFile.Undefined, NameAt(cache.Skip(CacheReservedBytes).Word()))
                    : new HdfMember(name, address);
            }
        }

        string NameAt(long offset) =>
            file.At(names + offset).Text(Math.Min(LongestName, file.Bytes.Length - names - offset));
    }

    private static HdfMember ReadLink(HdfCursor link)
    {
        var flags = link.Skip(HdfFile.VersionBytes).Byte();
        var type = (flags & HasLinkType) == 0 ? HardLink : link.Byte();
        link.Skip((flags & HasCreationOrder) != 0 ? CreationOrderBytes : 0);
        link.Skip((flags & HasCharacterSet) != 0 ? CharacterSetBytes : 0);
        var nameSize = link.Integer(1 << (flags & NameWidthMask));
        var name = link.Text(nameSize);
        return type switch
        {
            HardLink => new HdfMember(name, link.Address()),
            SoftLink => new HdfMember(name, HdfFile.Undefined, link.Text(link.Short())),
            _ => new HdfMember(name, HdfFile.Undefined),
        };
    }

    /// <summary>A large group keeps its links in a fractal heap, and their offsets in a tree.</summary>
    private static IEnumerable<HdfCursor> DenseLinks(HdfFile file, HdfCursor? info)
    {
        if (info is null)
        {
            return [];
        }

        var flags = info.Skip(HdfFile.VersionBytes).Byte();
        var heapAddress = info.Skip((flags & TracksCreationOrder) != 0 ? CreationOrderBytes : 0).Address();
        if (heapAddress == HdfFile.Undefined)
        {
            return [];
        }

        var heap = new HdfFractalHeap(file, heapAddress);
        return HdfTrees.Records(file, info.Address()).Select(entry => heap.Find(entry.Record.Skip(NameHashBytes)));
    }
}
