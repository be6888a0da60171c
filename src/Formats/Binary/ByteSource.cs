using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Polyad.Formats.Binary;

/// <summary>
/// Bytes that several threads may read at once. Asking beyond the end is an input error that names the file.
/// </summary>
internal abstract class ByteSource(string path, long length)
{
    public string Path => path;

    public long Length => length;

    public void Read(long offset, Span<byte> destination)
    {
        Require(offset, destination.Length);
        ReadWithin(offset, destination);
    }

    public byte[] Read(long offset, long count)
    {
        Require(offset, count);
        Limits.Check(path, count, Limits.FieldBytes, "bytes in one field");
        var bytes = new byte[count];
        ReadWithin(offset, bytes);
        return bytes;
    }

    /// <summary>
    /// An unsigned whole number of up to 8 bytes. One of 8 bytes with its top bit set comes out negative.
    /// </summary>
    public long Integer(long offset, int size, bool bigEndian = false)
    {
        Span<byte> field = stackalloc byte[8];
        Read(offset, bigEndian ? field[(8 - size)..] : field[..size]);
        return bigEndian ? BinaryPrimitives.ReadInt64BigEndian(field) : BinaryPrimitives.ReadInt64LittleEndian(field);
    }

    /// <summary>The first bytes, or all of a shorter file.</summary>
    public byte[] Head(int count) => Read(0, Math.Min(count, length));

    public void Require(long offset, long count)
    {
        if (offset < 0 || count < 0 || offset > length || count > length - offset)
        {
            throw CutShort();
        }
    }

    protected abstract void ReadWithin(long offset, Span<byte> destination);

    protected Exception CutShort() => FileErrors.Damaged(path, $"it ends before the data that it announces");
}

internal sealed class StreamBytes(string path, Stream stream) : ByteSource(path, stream.Length)
{
    private const int LargestBufferedRead = 32;

    private readonly SafeFileHandle? handle = (stream as FileStream)?.SafeFileHandle;
    private readonly Lock gate = new();

    protected override void ReadWithin(long offset, Span<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            // Tags and lengths come from the stream's buffer; samples come straight from the file, with no lock.
            var read =
                handle is null || destination.Length <= LargestBufferedRead
                    ? ReadInTurn(offset, destination)
                    : RandomAccess.Read(handle, destination, offset);
            destination = read > 0 ? destination[read..] : throw CutShort();
            offset += read;
        }
    }

    private int ReadInTurn(long offset, Span<byte> destination)
    {
        lock (gate)
        {
            stream.Position = offset;
            return stream.Read(destination);
        }
    }
}

internal sealed class MemoryBytes(string path, byte[] bytes) : ByteSource(path, bytes.Length)
{
    protected override void ReadWithin(long offset, Span<byte> destination) =>
        bytes.AsSpan((int)offset, destination.Length).CopyTo(destination);
}
