using System.Text;
using System.Text.Unicode;
using Polyad.Formats.Binary;
using Polyad.Formats.Sources;

namespace Polyad.Formats.Text;

/// <summary>Text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or Windows-1252.</summary>
internal static class TextFile
{
    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The whole file, with every line ending as '\n'.</summary>
    public static string Read(IFileSource files, string path, long limit = Limits.TextBytes)
    {
        using var stream = files.Open(path);
        Limits.Check(path, stream.Length, limit, "bytes of text");
        return Decode(new StreamBytes(path, stream).Read(0, stream.Length), path);
    }

    /// <summary>A whole file's bytes, with every line ending as '\n'.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        var text = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw FileErrors.Refused(path, $"it is a workbook, document or archive, not text. Save it as plain text (a table as CSV)."),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, > 0, 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => DecodeField(bytes[3..]),
            _ => DecodeField(bytes),
        };

        // Old programs end a file with Ctrl-Z, or pad it with zeros.
        text = text.TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw FileErrors.Refused(path, $"it is not a text file. Save it as plain text, in UTF-8.")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>Text inside a binary file: UTF-8 where it is valid, otherwise Windows-1252, which includes Latin-1.</summary>
    public static string DecodeField(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy).GetString(bytes);
}
