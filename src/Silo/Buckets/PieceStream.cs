namespace Polyad.Silo.Buckets;

/// <summary>
/// An object that is fetched a piece at a time, so that reading a recording's header does not fetch it all.
/// </summary>
/// <param name="fetch">Takes a piece's offset and length.</param>
internal sealed class PieceStream(long length, Func<long, int, Task<byte[]>> fetch) : SeekableStream
{
    private const int PieceBytes = 2 << 20;

    /// <summary>Readers go back and forth between a header or index and the samples.</summary>
    private const int PiecesHeld = 4;

    private readonly OrderedDictionary<long, byte[]> held = [];

    public override long Length => length;

    public override int Read(Span<byte> buffer) =>
        Position < length ? Copy(PieceAsync().GetAwaiter().GetResult(), buffer) : 0;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (Position >= length)
        {
            return 0;
        }

        var piece = await PieceAsync().ConfigureAwait(false);
        return Copy(piece, buffer.Span);
    }

    private async Task<byte[]> PieceAsync()
    {
        var start = Position - Position % PieceBytes;
        if (!held.TryGetValue(start, out var piece))
        {
            var count = (int)Math.Min(PieceBytes, length - start);
            held[start] = piece = await Task.Run(() => fetch(start, count)).ConfigureAwait(false);
            if (held.Count > PiecesHeld)
            {
                held.RemoveAt(0);
            }
        }

        return piece;
    }

    private int Copy(byte[] piece, Span<byte> buffer)
    {
        var rest = piece.AsSpan((int)(Position % PieceBytes));
        var count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }
}
