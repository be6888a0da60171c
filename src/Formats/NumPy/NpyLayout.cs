namespace Polyad.Formats.NumPy;

/// <summary>
/// What precedes the header's text, by numpy.lib.format: a magic string, a version and the text's length.
/// </summary>
internal static class NpyLayout
{
    public const int MajorVersionOffset = 6;
    public const int HeaderLengthOffset = 8;

    /// <summary>Version 1 gives the length in two bytes.</summary>
    public const int ShortPreambleBytes = HeaderLengthOffset + sizeof(ushort);

    /// <summary>Versions 2 and 3 give it in four.</summary>
    public const int LongPreambleBytes = HeaderLengthOffset + sizeof(uint);

    /// <summary>
    /// The header is padded with spaces and a newline, so that the values start at a multiple of this.
    /// </summary>
    public const int Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];
}
