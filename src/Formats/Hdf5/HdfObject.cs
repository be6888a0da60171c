using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>The Header Message Types that are read.</summary>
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
    AttributeInfo = 21,
}

/// <summary>The header of a group or dataset: messages, in blocks that are chained together.</summary>
internal sealed class HdfObject
{
    private const int MostMessages = 65_536;

    // Version 1 Object Header: version, a reserved byte, message count (2), reference count (4), size (4), padding.
    private const int OldBytesBeforeSize = 7;
    private const int OldPaddingBytes = 4;

    /// <summary>Type (2), size (2), flags and three reserved bytes.</summary>
    private const int OldMessagePrefixBytes = 8;

    // Version 2 Object Header: its flags, and the optional fields that they announce.
    private const int SizeWidthMask = 0x03;
    private const int TracksCreationOrder = 0x04;
    private const int StoresPhaseChange = 0x10;
    private const int StoresTimes = 0x20;
    private const int CreationOrderBytes = 2;
    private const int PhaseChangeBytes = 4;
    private const int TimesBytes = 16;

    /// <summary>Type, size (2) and flags.</summary>
    private const int MessagePrefixBytes = 4;

    /// <summary>Among a message's flags.</summary>
    private const int SharedFlag = 0x02;

    /// <summary>The type of a Shared Message that lies in another object's header.</summary>
    private const int InAnotherHeader = 2;

    /// <summary>Version 1 of the Attribute Message pads its name, type and shape to this.</summary>
    private const int OldAttributeAlignment = 8;

    // Attribute Info Message. A record in the B-tree of names has a heap ID, then the message's flags.
    private const int HasCreationIndex = 0x01;
    private const int AttributeIdBytes = 8;

    private readonly List<(HdfMessage Kind, long Position, bool IsShared)> messages = [];

    public HdfObject(HdfFile file, long address)
    {
        File = file;
        var isNew = file.Has(address, "OHDR");
        var (start, size, prefix) = isNew ? ReadPrefix(file, address) : ReadOldPrefix(file, address);
        var blocks = new Queue<(long Start, long Size)>([(start, size)]);
        while (blocks.TryDequeue(out var block))
        {
            for (var position = block.Start; position + prefix <= block.Start + block.Size; )
            {
                var cursor = file.At(position);
                var kind = (HdfMessage)cursor.Integer(isNew ? 1 : 2);
                var length = cursor.Short();
                messages.Add((kind, position + prefix, (cursor.Byte() & SharedFlag) != 0));
                Limits.Check(file.Path, messages.Count, MostMessages, "messages in one HDF5 header");
                if (kind == HdfMessage.Continuation)
                {
                    blocks.Enqueue(ReadContinuation(file.At(position + prefix), isNew));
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
        return version == 2 || (version == 3 && place == InAnotherHeader)
            ? new HdfObject(File, cursor.Address()).All(kind).FirstOrDefault()
            : throw File.Unsupported("table of shared messages");
    }

    /// <summary>Each with the positions of its type, its shape and its values.</summary>
    public IEnumerable<(string Name, long Type, long Shape, long Values)> Attributes()
    {
        foreach (var cursor in All(HdfMessage.Attribute).Concat(DenseAttributes()))
        {
            var version = cursor.Byte();
            long Padded(int size) => version == 1 ? Sizes.Padded(size, OldAttributeAlignment) : size;
            var encodingBytes = version == 3 ? 1 : 0;

            // A byte of flags comes before the three sizes.
            var nameSize = Padded(cursor.Skip(1).Short());
            var typeSize = Padded(cursor.Short());
            var shapeSize = Padded(cursor.Short());
            var name = cursor.Skip(encodingBytes).Text(nameSize);
            yield return (name, cursor.Position, cursor.Position + typeSize, cursor.Position + typeSize + shapeSize);
        }
    }

    /// <summary>The start of an attribute's value, as text; null if there is no such attribute.</summary>
    public string? Attribute(string name) =>
        Attributes()
            .Where(item => item.Name == name)
            .Select(item => File.At(item.Values).Text(File.At(item.Type + HdfDatatype.SizeOffset).Word()))
            .FirstOrDefault();

    /// <summary>Many attributes, or large ones, are kept in a fractal heap and not in the header.</summary>
    private HdfCursor[] DenseAttributes()
    {
        if (Find(HdfMessage.AttributeInfo) is not { } info)
        {
            return [];
        }

        var flags = info.Skip(HdfFile.VersionBytes).Byte();
        var heapAddress = info.Skip((flags & HasCreationIndex) != 0 ? CreationOrderBytes : 0).Address();
        if (heapAddress == HdfFile.Undefined)
        {
            return [];
        }

        var heap = new HdfFractalHeap(File, heapAddress);
        HdfCursor[] found =
        [
            .. HdfTrees
                .Records(File, info.Address())
                .Where(entry => (File.At(entry.Record.Position + AttributeIdBytes).Byte() & SharedFlag) == 0)
                .Take(Limits.Variables + 1)
                .Select(entry => heap.Find(entry.Record)),
        ];
        Limits.Check(File.Path, found.Length, Limits.Variables, "attributes of one object");
        return found;
    }

    /// <summary>Where the first block of messages lies, and how many bytes precede each message's data.</summary>
    private static (long Start, long Size, int MessagePrefix) ReadPrefix(HdfFile file, long address)
    {
        var cursor = file.At(address + HdfFile.SignatureBytes + HdfFile.VersionBytes);
        var flags = cursor.Byte();
        int BytesIf(int flag, int bytes) => (flags & flag) != 0 ? bytes : 0;

        cursor.Skip(BytesIf(StoresTimes, TimesBytes) + BytesIf(StoresPhaseChange, PhaseChangeBytes));
        var size = cursor.Integer(1 << (flags & SizeWidthMask));
        return (cursor.Position, size, MessagePrefixBytes + BytesIf(TracksCreationOrder, CreationOrderBytes));
    }

    private static (long Start, long Size, int MessagePrefix) ReadOldPrefix(HdfFile file, long address)
    {
        var cursor = file.At(address);
        var version = cursor.Byte();
        if (version != 1)
        {
            throw file.Damaged("object header");
        }

        var size = cursor.Skip(OldBytesBeforeSize).Word();
        return (cursor.Position + OldPaddingBytes, size, OldMessagePrefixBytes);
    }

    /// <summary>A version 2 continuation block has its messages between a signature and a checksum.</summary>
    private static (long Start, long Size) ReadContinuation(HdfCursor message, bool isNew)
    {
        var start = message.Address();
        var size = message.Length();
        return isNew
            ? (start + HdfFile.SignatureBytes, size - HdfFile.SignatureBytes - HdfFile.ChecksumBytes)
            : (start, size);
    }
}
