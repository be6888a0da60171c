namespace Polyad.Formats.Binary;

/// <summary>Bytes that several threads may read at once. Asking beyond the end is an input error that names the file.</summary>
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
        Limits.Check(path, count, Limits.TextBytes, "bytes in one field");
        var bytes = new byte[count];
        ReadWithin(offset, bytes);
        return bytes;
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
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle? handle = (stream as FileStream)?.SafeFileHandle;
    private readonly Lock gate = new();

    protected override void ReadWithin(long offset, Span<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            var read = handle is null ? ReadInTurn(offset, destination) : RandomAccess.Read(handle, destination, offset);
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
