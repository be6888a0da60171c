using System.IO.Compression;
using System.IO.Hashing;

namespace Polyad.Formats.Binary;

/// <summary>
/// Random access to a compressed stream. It is inflated only as far as it is read, and started again when a page that
/// has left the cache is wanted. The checksum is verified whenever the end is reached.
/// </summary>
internal sealed class InflatedBytes : ByteSource, IDisposable
{
    private const int PageBytes = 1 << 17;

    private readonly Func<Stream> open;
    private readonly uint? checksum;
    private readonly Crc32 running = new();
    private readonly PageCache cache = new();
    private readonly Lock gate = new();
    private Stream? stream;
    private long nextPage;

    /// <param name="checksum">The CRC-32 of the whole, unless the stream checks itself.</param>
    public InflatedBytes(string path, long length, long packedLength, Func<Stream> open, uint? checksum = null)
        : base(path, length)
    {
        CheckRatio(path, length, packedLength);
        this.open = open;
        this.checksum = checksum;
    }

    public static void CheckRatio(string path, double length, long packedLength)
    {
        if (length < 0 || length > Limits.Inflation * (double)packedLength)
        {
            throw FileErrors.Damaged(
                path,
                $"it claims {length:N0} bytes from {packedLength:N0},",
                $"beyond the decompression limit of {Limits.Inflation} to 1"
            );
        }
    }

    public static Stream Zlib(ByteSource bytes, long start, long length) =>
        new ZLibStream(new ByteStream(bytes, start, length), CompressionMode.Decompress);

    /// <summary>Reads as much as the stream has, up to the destination's length.</summary>
    public static int Fill(string path, Stream stream, Span<byte> destination)
    {
        try
        {
            return stream.ReadAtLeast(destination, destination.Length, throwOnEndOfStream: false);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw FileErrors.Damaged(path, $"its compressed data cannot be unpacked");
        }
    }

    public void Dispose()
    {
        stream?.Dispose();
        stream = null;
    }

    protected override void ReadWithin(long offset, Span<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            var page = Page(offset / PageBytes).AsSpan((int)(offset % PageBytes));
            var count = Math.Min(page.Length, destination.Length);
            page[..count].CopyTo(destination);
            destination = destination[count..];
            offset += count;
        }
    }

    private byte[] Page(long index)
    {
        lock (gate)
        {
            var page = cache.Find(index);
            if (page is null && (stream is null || nextPage > index))
            {
                Dispose();
                running.Reset();
                stream = open();
                nextPage = 0;
            }

            while (page is null)
            {
                var next = InflateNext();
                page = nextPage > index ? next : null;
            }

            return page;
        }
    }

    private byte[] InflateNext()
    {
        var page = new byte[Math.Min(PageBytes, Length - nextPage * PageBytes)];
        if (Fill(Path, stream!, page) < page.Length)
        {
            throw CutShort();
        }

        running.Append(checksum is null ? [] : page);
        if ((nextPage + 1) * PageBytes >= Length)
        {
            // Reading past the end makes zlib compare its own checksum.
            Fill(Path, stream!, stackalloc byte[16]);
            Dispose();
            if (checksum is not null && checksum != running.GetCurrentHashAsUInt32())
            {
                throw FileErrors.Damaged(Path, $"its compressed data fail their checksum");
            }
        }

        return cache.Add(nextPage++, page);
    }
}
