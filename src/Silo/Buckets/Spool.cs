using Microsoft.Win32.SafeHandles;
using Polyad.Tasks.Folders;

namespace Polyad.Silo.Buckets;

/// <summary>
/// A file on its way to or from the bucket. It lies in the cache, and moves to memory if the cache or its disk is full,
/// so that a full cache costs time and memory but no result.
/// </summary>
internal sealed class Spool : SeekableStream
{
    /// <summary>Most files are small records, which are not worth a file of their own.</summary>
    private const int BytesWorthAFile = BucketStore.LargestInDatabase;

    private readonly FileCache cache;
    private MemoryStream? memory = new();
    private SafeFileHandle? file;
    private string? path;
    private long reserved;
    private long length;
    private bool refused;

    public Spool(FileCache cache) => this.cache = cache;

    public override bool CanWrite => true;

    public override long Length => length;

    /// <summary>All of it, if it is in memory.</summary>
    public ReadOnlyMemory<byte>? InMemory
    {
        get
        {
            if (memory is null)
            {
                return null;
            }

            return memory.GetBuffer().AsMemory(0, (int)length);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        memory?.Position = Position;
        var count = memory?.Read(buffer) ?? RandomAccess.Read(file!, buffer, Position);
        Position += count;
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var end = Math.Max(length, Position + buffer.Length);
        if (refused || end <= BytesWorthAFile || !TryWriteToDisk(buffer, end))
        {
            WriteToMemory(buffer, end);
        }

        Position += buffer.Length;
        length = end;
    }

    /// <summary>Leaves the finished file to the cache. Null if it is in memory.</summary>
    public CachedFile? Keep(string name)
    {
        if (file is null)
        {
            return null;
        }

        file.Dispose();
        file = null;
        return cache.Keep(name, path!, Interlocked.Exchange(ref reserved, 0));
    }

    protected override void Dispose(bool disposing)
    {
        LeaveDisk();
        base.Dispose(disposing);
    }

    private bool TryWriteToDisk(ReadOnlySpan<byte> buffer, long end)
    {
        refused = true;
        if (!cache.TryReserve(end - reserved))
        {
            return false;
        }

        reserved = end;
        try
        {
            if (memory is not null)
            {
                path = cache.NewPath();
                file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite);
                RandomAccess.Write(file, InMemory!.Value.Span, 0);
                memory = null;
            }

            RandomAccess.Write(file!, buffer, Position);
            refused = false;
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void WriteToMemory(ReadOnlySpan<byte> buffer, long end)
    {
        if (end > Array.MaxLength)
        {
            throw new IOException(
                "A file of over 2 GB does not fit this silo's cache. Raise --cache-size, or free its disk."
            );
        }

        if (memory is null)
        {
            var written = new MemoryStream((int)end);
            var position = Position;
            Position = 0;
            written.SetLength(length);
            ReadExactly(written.GetBuffer().AsSpan(0, (int)length));
            Position = position;
            memory = written;
        }

        LeaveDisk();
        memory.Position = Position;
        memory.Write(buffer);
    }

    private void LeaveDisk()
    {
        if (file is not null)
        {
            file.Dispose();
            file = null;
            Tidying.Attempt(() => File.Delete(path!));
        }

        cache.Unreserve(Interlocked.Exchange(ref reserved, 0));
    }
}
