namespace Polyad.Formats.Hdf5;

internal enum HdfMessage
{
    Shape = 1,
    LinkInfo = 2,
    Type = 3,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Attribute = 12,
    Continuation = 16,
    SymbolTable = 17,
}

/// <summary>The header of a group or dataset: messages, in blocks that are chained together.</summary>
internal sealed class HdfObject
{
    private const int SharedFlag = 2;
    private const int MostMessages = 65_536;

    private readonly List<(HdfMessage Kind, long Position, bool IsShared)> messages = [];

    public HdfObject(HdfFile file, long address)
    {
        File = file;
        var isNew = file.Has(address, "OHDR");
        var cursor = file.At(address + (isNew ? 5 : 0));
        var flags = cursor.Byte();
        if (!isNew && flags != 1)
        {
            throw file.Damaged("object header");
        }

        var size = isNew
            ? cursor.Skip((flags & 0x20) / 2 + (flags & 0x10) / 4).Integer(1 << (flags & 3))
            : cursor.Skip(7).Integer(4);
        var prefix =
            !isNew ? 8
            : (flags & 4) != 0 ? 6
            : 4;
        var blocks = new Queue<(long Start, long Size)>([(cursor.Position + (isNew ? 0 : 4), size)]);
        while (blocks.TryDequeue(out var block))
        {
            for (var position = block.Start; position + prefix <= block.Start + block.Size; )
            {
                cursor = file.At(position);
                var kind = (HdfMessage)cursor.Integer(isNew ? 1 : 2);
                var length = cursor.Short();
                messages.Add((kind, position + prefix, (cursor.Byte() & SharedFlag) != 0));
                Limits.Check(file.Path, messages.Count, MostMessages, "messages in one HDF5 header");
                if (kind == HdfMessage.Continuation)
                {
                    cursor = file.At(position + prefix);
                    blocks.Enqueue((cursor.Address() + (isNew ? 4 : 0), cursor.Length() - (isNew ? 8 : 0)));
                }

                position += prefix + length;
            }
        }
    }

    public HdfFile File { get; }

    public IEnumerable<HdfCursor> All(HdfMessage kind) =>
        messages
            .Where(message => message.Kind == kind && !message.IsShared)
            .Select(message => File.At(message.Position));

    /// <summary>The message, which may be kept in the header of another object; null if there is none.</summary>
    public HdfCursor? Find(HdfMessage kind)
    {
        var (_, position, isShared) = messages.Find(message => message.Kind == kind);
        if (!isShared)
        {
            return position == 0 ? null : File.At(position);
        }

        var cursor = File.At(position);
        var version = cursor.Byte();
        var place = cursor.Byte();
        return version == 2 || (version == 3 && place == 2)
            ? new HdfObject(File, cursor.Address()).All(kind).FirstOrDefault()
            : throw File.Unsupported("table of shared messages");
    }

    /// <summary>Those in the header itself, each with the positions of its type, its shape and its values.</summary>
    public IEnumerable<(string Name, long Type, long Shape, long Values)> Attributes()
    {
        foreach (var cursor in All(HdfMessage.Attribute))
        {
            var version = cursor.Byte();
            int Padded(int size) => version == 1 ? (size + 7) / 8 * 8 : size;
            var nameSize = Padded(cursor.Skip(1).Short());
            var typeSize = Padded(cursor.Short());
            var shapeSize = Padded(cursor.Short());
            var name = cursor.Skip(version == 3 ? 1 : 0).Text(nameSize);
            yield return (name, cursor.Position, cursor.Position + typeSize, cursor.Position + typeSize + shapeSize);
        }
    }

    /// <summary>The start of an attribute's value, as text; null if there is no such attribute.</summary>
    public string? Attribute(string name) =>
        Attributes()
            .Where(item => item.Name == name)
            .Select(item => File.At(item.Values).Text(File.At(item.Type + 4).Integer(4)))
            .FirstOrDefault();
}
