using Polyad.Formats.Binary;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>A dataset of numbers, or of references, which are read as the addresses that they hold.</summary>
internal static class HdfDataset
{
    // Data Layout Message.
    private const int OldestLayout = 3;
    private const int NewestLayout = 5;
    private const int CompactSizeBytes = 2;

    // Dataspace Message.
    private const int HasMaximumSizes = 0x01;
    private const int NullDataspace = 2;
    private const int OldReservedBytes = 4;

    /// <summary>The Layout Class.</summary>
    private enum Storage
    {
        InHeader,
        Contiguous,
        Chunked,
    }

    public static bool HoldsReferences(HdfObject dataset) =>
        dataset.Find(HdfMessage.Layout) is not null
        && dataset.Find(HdfMessage.Type) is { } type
        && HdfDatatype.ReadClass(type) == HdfTypeClass.Reference;

    /// <summary>Null if it holds something else, or has no values in this file.</summary>
    public static ArrayData? Open(HdfObject dataset)
    {
        var file = dataset.File;
        if (
            dataset.Find(HdfMessage.Type) is not { } typeMessage
            || HdfDatatype.ReadNumberType(typeMessage) is not { } type
            || dataset.Find(HdfMessage.Shape) is not { } space
            || dataset.Find(HdfMessage.Layout) is not { } layout
            || dataset.Find(HdfMessage.ExternalFiles) is not null
        )
        {
            return null;
        }

        var (shape, largest, isNull) = ReadShape(space);
        var version = layout.Byte();
        return (Storage)layout.Byte() switch
        {
            _ when version is < OldestLayout or > NewestLayout => throw file.Unsupported(
                FormattableString.Invariant($"layout version {version}")
            ),
            _ when isNull => null,
            Storage.InHeader => Plain(layout.Position + CompactSizeBytes, layout.Short()),
            Storage.Contiguous => layout.Address() is not HdfFile.Undefined and var start
                ? Plain(start, layout.Length())
                : null,
            Storage.Chunked => new HdfChunks(
                dataset,
                type,
                shape,
                new HdfChunkIndex(file, layout, version, shape, largest, type.Size)
            ),
            _ => null,
        };

        RawArray Plain(long start, long size) =>
            new RawArray(file.Bytes, start, type, shape) is var array && array.Length * type.Size <= size
                ? array
                : throw file.Damaged("dataset");
    }

    /// <summary>Null unless it holds text, in one piece or as a chunked list.</summary>
    public static Variable? OpenTexts(HdfObject dataset, HdfTexts texts)
    {
        if (
            dataset.Find(HdfMessage.Type) is not { } typeMessage
            || dataset.Find(HdfMessage.Shape) is not { } space
            || dataset.Find(HdfMessage.Layout) is not { } layout
            || layout.Byte() is not (>= OldestLayout and var version)
        )
        {
            return null;
        }

        var file = dataset.File;
        var type = HdfDatatype.Read(typeMessage);
        var (shape, largest, _) = ReadShape(space);
        return (Storage)layout.Byte() switch
        {
            Storage.InHeader => texts.Open(type, shape, layout.Position + CompactSizeBytes),
            Storage.Contiguous when layout.Address() is not HdfFile.Undefined and var start => texts.Open(
                type,
                shape,
                start
            ),
            Storage.Chunked when type is { IsText: true, Size: > 0 and <= int.MaxValue } && shape is [> 0] => Chunked(),
            _ => null,
        };

        Variable? Chunked()
        {
            var index = new HdfChunkIndex(file, layout, version, shape, largest, (int)type.Size);
            var store = new HdfChunkStore(dataset, index, shape, (int)type.Size, numbers: null);
            var perChunk = index.ChunkShape[0];
            return texts.Open(type, shape, item =>
                store.Load([item / perChunk]) is { } chunk
                    ? (file with { Bytes = new MemoryBytes(file.Path, chunk) }).At(item % perChunk * type.Size)
                    : null
            );
        }
    }

    /// <summary>An object's attributes, which are small datasets.</summary>
    public static StructVariable OpenAttributes(HdfObject owner, HdfTexts texts)
    {
        var file = owner.File;
        var attributes = owner.Attributes().ToArray();
        return new StructVariable([.. attributes.Select(attribute => attribute.Name)], index =>
        {
            var (_, type, space, values) = attributes[index];
            var (shape, _, isNull) = ReadShape(file.At(space));
            if (isNull)
            {
                return Variable.Nothing;
            }

            if (HdfDatatype.ReadNumberType(file.At(type)) is { } numbers)
            {
                return new NumericVariable(new RawArray(file.Bytes, values, numbers, shape));
            }

            return texts.Open(HdfDatatype.Read(file.At(type)), shape, values) ?? Variable.Nothing;
        });
    }

    private static (long[] Shape, long[] Largest, bool IsNull) ReadShape(HdfCursor space)
    {
        var version = space.Byte();
        var rank = space.Byte();
        var hasLimits = (space.Byte() & HasMaximumSizes) != 0;
        var isNull = space.Byte() == NullDataspace;
        space.Skip(version == 1 ? OldReservedBytes : 0);
        long[] shape = [.. Enumerable.Range(0, rank).Select(_ => space.Length())];
        return (shape, hasLimits ? [.. shape.Select(_ => space.Length())] : shape, isNull && version > 1);
    }
}
