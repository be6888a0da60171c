using System.Buffers.Binary;
using Polyad.Formats.Binary;

namespace Polyad.Formats.Xdf;

/// <summary>Reads small fields in turn, through a buffer. It never reads beyond its end.</summary>
internal sealed class XdfCursor(ByteSource bytes)
{
    private const int BufferBytes = 1 << 16;

    private readonly byte[] buffer = new byte[BufferBytes];
    private long bufferStart;
    private int buffered;

    public long Position { get; private set; }

    public long End { get; private set; }

    public string Path => bytes.Path;

    public XdfCursor Over(long start, long end)
    {
        Position = start;
        End = end;
        return this;
    }

    public static bool IsLengthSize(int size) => size is 1 or 4 or 8;

    public byte Byte() => Take(1)[0];

    public double Double() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    public long Integer(int size)
    {
        Span<byte> field = stackalloc byte[sizeof(long)];
        Take(size).CopyTo(field);
        return BinaryPrimitives.ReadInt64LittleEndian(field);
    }

    /// <summary>A number that follows its own size in bytes.</summary>
    public long Length()
    {
        var size = Byte();
        return IsLengthSize(size) ? Integer(size) : throw Damaged();
    }

    /// <summary>A sample's time stamp, which may be left out.</summary>
    public double? Stamp() =>
        Byte() switch
        {
            0 => null,
            sizeof(double) => Double(),
            _ => throw Damaged(),
        };

    public void Skip(long count) => Position += count >= 0 && count <= End - Position ? count : throw Damaged();

    /// <summary>A copy of the next bytes.</summary>
    public byte[] Bytes(long count)
    {
        if (count is >= 0 and <= BufferBytes)
        {
            return Take((int)count).ToArray();
        }

        Skip(count);
        return bytes.Read(Position - count, count);
    }

    public Exception Damaged() => FileErrors.Damaged(Path, $"an XDF chunk in it makes no sense, near byte {Position}");

    private ReadOnlySpan<byte> Take(int count)
    {
        var start = Position;
        Skip(count);
        if (start < bufferStart || start + count > bufferStart + buffered)
        {
            bufferStart = start;
            buffered = (int)Math.Min(BufferBytes, End - start);
            bytes.Read(start, buffer.AsSpan(0, buffered));
        }

        return buffer.AsSpan((int)(start - bufferStart), count);
    }
}
