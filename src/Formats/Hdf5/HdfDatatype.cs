using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>The start of a Datatype Message, which every class of type shares. The class's properties follow.</summary>
/// <param name="Bits">The Class Bit Field, whose meaning depends on the class.</param>
/// <param name="Size">Of one value, in bytes.</param>
internal readonly record struct HdfDatatype(HdfTypeClass Class, long Bits, long Size)
{
    /// <summary>Where the Size field lies in the message.</summary>
    public const int SizeOffset = 4;

    /// <summary>The other half of the first byte is the version.</summary>
    private const int ClassMask = 0x0F;
    private const int BitFieldBytes = 3;

    // The Class Bit Field.
    private const int BigEndianBit = 0x01;
    private const int SignedBit = 0x08;
    private const int VariableKindMask = 0x0F;
    private const int VariableString = 1;
    private const int ObjectReference = 0;

    /// <summary>Floating-point properties: bit offset (2), bit precision (2) and exponent location (1).</summary>
    private const int BytesBeforeExponentSize = 5;

    public bool IsText =>
        Class == HdfTypeClass.String
        || (Class == HdfTypeClass.VariableLength && (Bits & VariableKindMask) == VariableString);

    public static HdfTypeClass ReadClass(HdfCursor message) => (HdfTypeClass)(message.Byte() & ClassMask);

    public static HdfDatatype Read(HdfCursor message) =>
        new(ReadClass(message), message.Integer(BitFieldBytes), message.Word());

    /// <summary>Null unless the message describes plain numbers or references to objects.</summary>
    public static SampleType? ReadNumberType(HdfCursor message)
    {
        var type = Read(message);
        if (type.Class == HdfTypeClass.Enumeration)
        {
            // Its properties begin with its base type.
            type = Read(message);
        }

        var whole = (type.Bits & SignedBit) != 0 ? NumberKind.Signed : NumberKind.Unsigned;
        return (type.Class, type.Size) switch
        {
            (HdfTypeClass.Reference, sizeof(ulong)) when type.Bits == ObjectReference => Of(NumberKind.Unsigned),
            (HdfTypeClass.FixedPoint or HdfTypeClass.BitField, 1 or 2 or 4 or 8) when UsesEveryBit() => Of(whole),
            (HdfTypeClass.FloatingPoint, _) when IsIeee() => Of(NumberKind.Real),
            _ => null,
        };

        SampleType Of(NumberKind kind) => new(kind, (int)type.Size, BigEndian: (type.Bits & BigEndianBit) != 0);

        // The properties are the bit offset and the bit precision.
        bool UsesEveryBit() => message.Short() == 0 && message.Short() == 8 * type.Size;

        // The width of the exponent tells IEEE's types from others of the same size.
        bool IsIeee()
        {
            var exponentBits = message.Skip(BytesBeforeExponentSize).Byte();
            return (type.Size, exponentBits) is (2, 5) or (4, 8) or (8, 11);
        }
    }
}

internal enum HdfTypeClass
{
    FixedPoint = 0,
    FloatingPoint = 1,
    String = 3,
    BitField = 4,
    Reference = 7,
    Enumeration = 8,
    VariableLength = 9,
}
