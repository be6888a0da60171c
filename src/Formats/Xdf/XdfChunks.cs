using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Text;
using static System.FormattableString;

namespace Polyad.Formats.Xdf;

/// <summary>Walks an XDF file's chunks, each a length, a tag and its content, and sorts them into streams.</summary>
internal static class XdfChunks
{
    private const int TagBytes = 2;
    private const int StreamIdBytes = 4;

    private enum Tag
    {
        StreamHeader = 2,
        Samples = 3,
        ClockOffset = 4,
    }

    public static ReadOnlySpan<byte> MagicCode => "XDF:"u8;

    public static XdfStream[] ReadStreams(ByteSource bytes, List<string> warnings)
    {
        Dictionary<long, XdfStream> streams = [];
        var chunks = 0;
        for (long position = MagicCode.Length; position < bytes.Length; )
        {
            if (Content(bytes, position) is not var (start, end))
            {
                // A recorder that crashes leaves half a chunk, or zeros.
                warnings.Add(
                    Invariant($"it is cut short (truncated) or damaged, so its last {bytes.Length - position} bytes ")
                        + "were not read."
                );
                break;
            }

            Limits.Check(bytes.Path, ++chunks, Limits.Items, "chunks");
            var tag = (Tag)bytes.Integer(start, TagBytes);
            if (Enum.IsDefined(tag))
            {
                Add(bytes, streams, tag, start + TagBytes, end);
            }

            position = end;
        }

        return [.. streams.Values];
    }

    /// <summary>Where a chunk's tag begins and its content ends; null if no whole chunk lies here.</summary>
    private static (long Start, long End)? Content(ByteSource bytes, long position)
    {
        var size = (int)bytes.Integer(position, 1);
        var start = position + 1 + size;
        if (!XdfCursor.IsLengthSize(size) || start > bytes.Length)
        {
            return null;
        }

        var length = bytes.Integer(position + 1, size);
        return length >= TagBytes && length <= bytes.Length - start ? (start, start + length) : null;
    }

    private static void Add(ByteSource bytes, Dictionary<long, XdfStream> streams, Tag tag, long start, long end)
    {
        var id = bytes.Integer(start, StreamIdBytes);
        start += StreamIdBytes;
        if (tag == Tag.StreamHeader)
        {
            Limits.Check(bytes.Path, end - start, Limits.HeaderBytes, "bytes in a stream's header");
            var text = TextFile.DecodeField(bytes.Read(start, end - start));
            streams.TryAdd(id, new XdfStream(id, XmlText.Parse(text, bytes.Path), bytes.Path));
            Limits.Check(bytes.Path, streams.Count, Limits.Variables, "streams");
            return;
        }

        var stream = streams.GetValueOrDefault(id)
            ?? throw FileErrors.Damaged(bytes.Path, $"it has data of stream {id}, but no header for it");
        if (tag == Tag.Samples)
        {
            stream.Chunks.Add((start, end));
        }
        else
        {
            stream.ClockOffsets.Add(new XdfOffset(bytes.Float64(start), bytes.Float64(start + sizeof(double))));
        }
    }
}
