namespace Polyad.Formats.Matlab;

/// <summary>The header and the data elements' tags, as MathWorks's "MAT-File Format" gives them for Level 5.</summary>
internal static class Mat5Layout
{
    // The header: descriptive text, the subsystem data offset, the version and the endian indicator.
    public const int TextBytes = 116;
    public const int SubsystemOffsetBytes = 8;
    public const int EndianIndicatorOffset = 126;
    public const int HeaderBytes = 128;

    // A tag is two words, the type and the number of bytes. Elements are padded to a tag's size, unless compressed.
    public const int WordBytes = 4;
    public const int TagBytes = 2 * WordBytes;

    // The Small Data Element Format has both in one word, and up to a word of content in the other.
    public const int SmallTypeMask = 0xFFFF;
    public const int SmallLengthShift = 16;

    // The first word of the Array Flags subelement.
    public const int ClassMask = 0xFF;
    public const int ComplexFlag = 0x800;

    /// <summary>How the header ends: version 0x0100 and the letters "MI", as two numbers of 16 bits.</summary>
    public static ReadOnlySpan<byte> LittleEndianMark => [0, 1, (byte)'I', (byte)'M'];

    public static ReadOnlySpan<byte> BigEndianMark => [1, 0, (byte)'M', (byte)'I'];
}

/// <summary>What an element of a version 5 file stores.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>What a matrix is to MATLAB. The numeric classes run from Double to UInt64.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Sparse = 5,
    Double = 6,
    UInt64 = 15,
    Opaque = 17,
}
