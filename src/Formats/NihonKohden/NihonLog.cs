using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.NihonKohden;

/// <summary>
/// The .LOG file: blocks of entries, timed in whole seconds of recording. A block may have a twin, the sub-log, with
/// the rest of each text and the fraction of its second.
/// </summary>
internal static class NihonLog
{
    /// <summary>In the list of blocks, a sub-log comes this many places after its log.</summary>
    private const int SubLogDistance = 22;

    private const int CountOffset = 0x12;
    private const int EntriesOffset = 0x14;

    // An entry: a text, then hhmmss. In a sub-log, milliseconds follow four other digits.
    private const int EntryBytes = 45;
    private const int TextBytes = 20;
    private const int MillisecondsOffset = 24;

    public static List<RecordedEvent> Read(ByteSource bytes)
    {
        List<RecordedEvent> events = [];
        var blocks = (int)bytes.Integer(NihonBlock.RootCountOffset, 1);
        for (var block = 0; block < blocks; block++)
        {
            var entries = Entries(bytes, block) ?? throw FileErrors.Damaged(bytes.Path, $"a block of it is missing");
            var rests = blocks <= SubLogDistance ? Entries(bytes, block + SubLogDistance) : null;
            for (var index = 0; index < entries.Length; index++)
            {
                var rest = rests?.Length == entries.Length ? rests[index] : new byte[EntryBytes];
                if (Seconds(entries[index]) is { } seconds)
                {
                    var fraction = Digits(rest, MillisecondsOffset, 3) / 1000.0 ?? 0;
                    events.Add(new RecordedEvent(seconds + fraction, 0, Text(entries[index], rest)));
                }
            }
        }

        return events;
    }

    /// <summary>Null if the file has no such block.</summary>
    private static byte[][]? Entries(ByteSource bytes, int block)
    {
        var pointer = NihonBlock.RootEntriesOffset + block * NihonBlock.EntryBytes;
        var address = pointer + sizeof(uint) <= bytes.Length ? NihonBlock.Address(bytes, pointer) : 0;
        if (address == 0 || address + EntriesOffset > bytes.Length)
        {
            return null;
        }

        var size = bytes.Integer(address + CountOffset, 1) * EntryBytes;
        var start = address + EntriesOffset;
        return start + size <= bytes.Length ? [.. bytes.Read(start, size).Chunk(EntryBytes)] : null;
    }

    private static int? Seconds(byte[] entry) =>
        3600 * Digits(entry, TextBytes, 2) + 60 * Digits(entry, TextBytes + 2, 2) + Digits(entry, TextBytes + 4, 2);

    private static int? Digits(byte[] entry, int start, int count) =>
        int.TryParse(entry.AsSpan(start, count), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    private static string Text(byte[] entry, byte[] rest)
    {
        byte[] whole = [.. entry.Take(TextBytes).Concat(rest.Take(TextBytes)).TakeWhile(letter => letter != 0)];
        return TextFile.DecodeField(whole).Trim();
    }
}
