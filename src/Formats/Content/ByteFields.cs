using Polyad.Formats.Binary;
using Polyad.Formats.Text;

namespace Polyad.Formats.Content;

/// <summary>Fields of a header that are not unsigned whole numbers. Numbers are little-endian.</summary>
internal static class ByteFields
{
    public static short Int16(this ByteSource bytes, long offset) => (short)bytes.Integer(offset, sizeof(short));

    public static int Int32(this ByteSource bytes, long offset) => (int)bytes.Integer(offset, sizeof(int));

    public static float Float32(this ByteSource bytes, long offset) =>
        BitConverter.Int32BitsToSingle(bytes.Int32(offset));

    public static double Float64(this ByteSource bytes, long offset) =>
        BitConverter.Int64BitsToDouble(bytes.Integer(offset, sizeof(double)));

    /// <summary>Up to the first zero, without surrounding spaces.</summary>
    public static string Text(this ByteSource bytes, long offset, int size)
    {
        ReadOnlySpan<byte> field = bytes.Read(offset, size);
        var end = field.IndexOf((byte)0);
        return TextFile.DecodeField(end < 0 ? field : field[..end]).Trim();
    }

    /// <summary>A copy in memory, for a header or table of many small fields.</summary>
    public static ByteSource Part(this ByteSource bytes, long offset, long count) =>
        new MemoryBytes(bytes.Path, bytes.Read(offset, count));
}
