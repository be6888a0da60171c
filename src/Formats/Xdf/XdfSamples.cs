using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Text;
using Polyad.Numerics;

namespace Polyad.Formats.Xdf;

/// <summary>
/// A stream's Samples chunks: a count, then for each sample an optional time stamp and a value for each channel. As
/// samples differ in size, one pass through them notes where pieces of them begin.
/// </summary>
internal sealed class XdfSamples
{
    private const int PieceBytes = 1 << 18;

    private readonly ByteSource bytes;
    private readonly SampleType type;
    private readonly int frameBytes;
    private readonly List<Piece> pieces = [];

    /// <param name="takeStamp">Is given each sample's time on the recorder's clock.</param>
    public XdfSamples(ByteSource bytes, XdfStream stream, Action<double> takeStamp)
    {
        this.bytes = bytes;
        type = stream.Numbers!.Value;
        frameBytes = stream.ChannelCount * type.Size;
        var clock = new XdfClock(stream);
        var cursor = new XdfCursor(bytes);
        foreach (var (start, end) in stream.Chunks)
        {
            for (var left = cursor.Over(start, end).Length(); left > 0; )
            {
                var first = cursor.Position;
                var count = 0;
                for (; left > 0 && cursor.Position - first < PieceBytes; left--, count++)
                {
                    takeStamp(clock.Next(cursor.Stamp()));
                    cursor.Skip(frameBytes);
                }

                pieces.Add(new Piece(first, (int)(cursor.Position - first), count));
                Count += count;
            }
        }
    }

    public long Count { get; }

    public SampleReader Reader() => SampleReaders.Joined(pieces.Select(piece => (long)piece.Samples), ReaderOf);

    /// <summary>Each sample's time on the recorder's clock and its values as one text, unless that is empty.</summary>
    public static IEnumerable<(double Stamp, string Label)> Markers(XdfCursor cursor, XdfStream stream)
    {
        var clock = new XdfClock(stream);
        List<string> values = [];
        foreach (var (start, end) in stream.Chunks)
        {
            for (var left = cursor.Over(start, end).Length(); left > 0; left--)
            {
                var stamp = clock.Next(cursor.Stamp());
                values.Clear();
                for (var channel = 0; channel < stream.ChannelCount; channel++)
                {
                    values.Add(ReadText(cursor, stream.Numbers));
                }

                values.RemoveAll(value => value.Length == 0);
                if (values.Count > 0 && Math.Abs(stamp) < Limits.Seconds)
                {
                    yield return (stamp, string.Join('/', values));
                }
            }
        }
    }

    private static string ReadText(XdfCursor cursor, SampleType? numbers)
    {
        if (numbers is not { } number)
        {
            return TextFile.DecodeField(cursor.Bytes(cursor.Length())).Trim();
        }

        Span<double> value = [0];
        number.Decode(cursor.Bytes(number.Size), value);
        return value[0].ToString(CultureInfo.InvariantCulture);
    }

    private SampleReader ReaderOf(int index) =>
        (channels, start, count, destination) =>
        {
            var piece = pieces[index];
            using var buffers = new Rented<byte>(2, piece.Bytes);
            var stored = buffers.Row(0);
            var gathered = buffers.Row(1);
            bytes.Read(piece.Start, stored);
            var frames = DropStamps(stored, (int)start + count)[((int)start * frameBytes)..];
            for (var row = 0; row < channels.Length; row++)
            {
                for (var sample = 0; sample < count; sample++)
                {
                    var value = frames.Slice(sample * frameBytes + channels[row] * type.Size, type.Size);
                    value.CopyTo(gathered[(sample * type.Size)..]);
                }

                type.Decode(gathered, destination.Slice(row * count, count));
            }
        };

    /// <summary>Moves the values of the first samples together.</summary>
    private Span<byte> DropStamps(Span<byte> stored, int samples)
    {
        var position = 0;
        for (var sample = 0; sample < samples; sample++)
        {
            position += 1 + stored[position];
            stored.Slice(position, frameBytes).CopyTo(stored[(sample * frameBytes)..]);
            position += frameBytes;
        }

        return stored;
    }

    private readonly record struct Piece(long Start, int Bytes, int Samples);
}
