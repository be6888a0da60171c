namespace Polyad.Formats.Hdf5;

/// <summary>
/// The members of a group, in any of the three ways that HDF5 stores them. Soft and external links are not followed.
/// </summary>
internal static class HdfGroup
{
    /// <summary>In order of name. The address of a link is <see cref="HdfFile.Undefined"/>.</summary>
    public static (string Name, long Address)[] Members(HdfObject group)
    {
        var file = group.File;
        var members = group.Find(HdfMessage.SymbolTable) is { } table
            ? FromSymbolTable(file, table.Address(), table.Address())
            : group.All(HdfMessage.Link).Concat(DenseLinks(file, group.Find(HdfMessage.LinkInfo))).Select(ReadLink);
        (string Name, long Address)[] all = [.. members.Take(Limits.Variables + 1)];
        Limits.Check(file.Path, all.Length, Limits.Variables, "members in one group");
        return [.. all.OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    private static IEnumerable<(string, long)> FromSymbolTable(HdfFile file, long tree, long heap)
    {
        var names = file.At(heap, "HEAP").Skip(4 + 2 * file.LengthSize).Address();
        foreach (var (_, node) in HdfTrees.OldEntries(file, tree, file.LengthSize))
        {
            var cursor = file.At(node, "SNOD").Skip(2);
            for (var left = cursor.Short(); left > 0; left--, cursor.Skip(24))
            {
                var name = names + cursor.Length();
                yield return (file.At(name).Text(Math.Min(256, file.Bytes.Length - name)), cursor.Address());
            }
        }
    }

    private static (string, long) ReadLink(HdfCursor link)
    {
        var flags = link.Skip(1).Byte();
        var isHard = (flags & 8) == 0 || link.Byte() == 0;
        var nameSize = link.Skip(2 * (flags & 4) + (flags & 16) / 16).Integer(1 << (flags & 3));
        return (link.Text(nameSize), isHard ? link.Address() : HdfFile.Undefined);
    }

    /// <summary>A large group keeps its links in a fractal heap, and their offsets in a tree.</summary>
    private static IEnumerable<HdfCursor> DenseLinks(HdfFile file, HdfCursor? info)
    {
        var heap = info?.Skip(8 * (info.Skip(1).Byte() & 1)).Address() ?? HdfFile.Undefined;
        if (heap == HdfFile.Undefined)
        {
            return [];
        }

        var cursor = file.At(heap, "FRHP").Skip(3);
        if (cursor.Short() != 0)
        {
            throw file.Unsupported("compressed groups");
        }

        var width = cursor.Skip(5 + 10 * file.LengthSize + 2 * file.AddressSize).Short();
        var firstSize = cursor.Length();
        var largestDirect = cursor.Length();
        var offsetSize = (cursor.Short() + 7) / 8;
        var root = cursor.Skip(2).Address();
        var rows = cursor.Short();
        if (width == 0 || firstSize is <= 0 or > int.MaxValue)
        {
            throw file.Damaged("heap");
        }

        // An indirect block is a table whose rows hold blocks of doubling size; the large ones are such tables
        // themselves.
        long Locate(long block, long offset, int depth)
        {
            var row = 0;
            var size = firstSize;
            for (; offset / width >= size; size *= row++ == 0 ? 1 : 2)
            {
                offset -= width * size;
            }

            var child = file.At(block, "FHIB")
                .Skip(1 + offsetSize + file.AddressSize * (1 + row * width + offset / size))
                .Address();
            return size <= largestDirect ? child + offset % size
                : depth < Limits.Nesting ? Locate(child, offset % size, depth + 1)
                : throw file.Damaged("heap");
        }

        return HdfTrees
            .Records(file, info!.Address())
            .Select(entry => entry.Record.Skip(5).Integer(Math.Min(offsetSize, 6)))
            .Select(offset => file.At(rows == 0 ? root + offset : Locate(root, offset, 0)));
    }
}
