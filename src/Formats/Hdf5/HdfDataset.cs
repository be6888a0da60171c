using Polyad.Formats.Binary;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>A dataset of numbers, or of references, which are read as the addresses that they hold.</summary>
internal static class HdfDataset
{
    private enum TypeClass
    {
        Whole = 0,
        Real = 1,
        Bits = 4,
        Reference = 7,
        Enumeration = 8,
    }

    private enum Storage
    {
        InHeader,
        Contiguous,
        Chunked,
    }

    public static bool HoldsReferences(HdfObject dataset) =>
        dataset.Find(HdfMessage.Layout) is not null
        && (TypeClass?)(dataset.Find(HdfMessage.Type)?.Byte() & 15) == TypeClass.Reference;

    /// <summary>Null if it holds something else, or has no values in this file.</summary>
    public static ArrayData? Open(HdfObject dataset)
    {
        var file = dataset.File;
        if (
            dataset.Find(HdfMessage.Type) is not { } typeMessage
            || ReadType(typeMessage) is not { } type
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
            _ when version is < 3 or > 5 => throw file.Unsupported(
                FormattableString.Invariant($"layout version {version}")
            ),
            _ when isNull => null,
            Storage.InHeader => Plain(layout.Position + 2, layout.Short()),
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

    /// <summary>Null unless it holds text, in one piece.</summary>
    public static Variable? OpenTexts(HdfObject dataset, HdfTexts texts)
    {
        if (
            dataset.Find(HdfMessage.Type) is not { } type
            || dataset.Find(HdfMessage.Shape) is not { } space
            || dataset.Find(HdfMessage.Layout) is not { } layout
            || layout.Byte() < 3
        )
        {
            return null;
        }

        var start = (Storage)layout.Byte() switch
        {
            Storage.InHeader => layout.Position + 2,
            Storage.Contiguous => layout.Address(),
            _ => HdfFile.Undefined,
        };
        return start == HdfFile.Undefined ? null : texts.Open(type, ReadShape(space).Shape, start);
    }

    /// <summary>An object's attributes, which are small datasets inside its header.</summary>
    public static StructVariable OpenAttributes(HdfObject owner, HdfTexts texts)
    {
        var file = owner.File;
        var attributes = owner.Attributes().ToArray();
        return new StructVariable([.. attributes.Select(attribute => attribute.Name)], index =>
        {
            var (_, type, space, values) = attributes[index];
            var (shape, _, isNull) = ReadShape(file.At(space));
            return isNull ? Variable.Nothing
                : ReadType(file.At(type)) is { } numbers
                    ? new NumericVariable(new RawArray(file.Bytes, values, numbers, shape))
                : texts.Open(file.At(type), shape, values) ?? Variable.Nothing;
        });
    }

    private static (long[] Shape, long[] Largest, bool IsNull) ReadShape(HdfCursor space)
    {
        var version = space.Byte();
        var rank = space.Byte();
        var hasLimits = (space.Byte() & 1) != 0;
        var isNull = space.Byte() == 2;
        space.Skip(version == 1 ? 4 : 0);
        long[] shape = [.. Enumerable.Range(0, rank).Select(_ => space.Length())];
        return (shape, hasLimits ? [.. shape.Select(_ => space.Length())] : shape, isNull && version > 1);
    }

    private static SampleType? ReadType(HdfCursor type)
    {
        var kind = (TypeClass)(type.Byte() & 15);
        var bits = type.Integer(3);
        var size = type.Integer(4);
        if (kind == TypeClass.Enumeration)
        {
            kind = (TypeClass)(type.Byte() & 15);
            bits = type.Integer(3);
            size = type.Integer(4);
        }

        var bigEndian = (bits & 1) != 0;
        return (kind, size) switch
        {
            (TypeClass.Reference, 8) when bits == 0 => new(NumberKind.Unsigned, 8),
            (TypeClass.Whole or TypeClass.Bits, 1 or 2 or 4 or 8) when type.Short() == 0 && type.Short() == 8 * size =>
                new((bits & 8) != 0 ? NumberKind.Signed : NumberKind.Unsigned, (int)size, bigEndian),

            // The width of the exponent tells IEEE's types from others of the same size.
            (TypeClass.Real, _) when (size, type.Skip(5).Byte()) is (2, 5) or (4, 8) or (8, 11) => new(
                NumberKind.Real,
                (int)size,
                bigEndian
            ),
            _ => null,
        };
    }
}
