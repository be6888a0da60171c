using System.Text;
using System.Text.Unicode;
using Polyad.Formats.Binary;
using Polyad.Formats.Sources;

namespace Polyad.Formats.Text;

/// <summary>
/// Text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or Windows-1252.
/// </summary>
internal static class TextFile
{
    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The whole file, with every line ending as '\n'.</summary>
    public static string Read(IFileSource files, string path, long limit = Limits.TextBytes, bool anyCodePage = false)
    {
        using var stream = files.Open(path);
        Limits.Check(path, stream.Length, limit, "bytes of text");
        return Decode(new StreamBytes(path, stream).Read(0, stream.Length), path, anyCodePage);
    }

    /// <summary>A whole file's bytes, with every line ending as '\n'.</summary>
    /// <param name="anyCodePage">
    /// Lets text pass that is plainly in some other code page, for files that users do not write.
    /// </param>
    public static string Decode(ReadOnlySpan<byte> bytes, string path, bool anyCodePage = false)
    {
        // The first two are the signatures of zip and of the older Office files. Then come byte order marks, and the
        // zeros that give UTF-16 away without one.
        var text = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => throw FileErrors.Refused(
                path,
                $"it is a workbook, document or archive, not text. Save it as plain text (a table as CSV, or named .xlsx)."
            ),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, > 0, 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => DecodeNarrow(bytes[3..], path, anyCodePage),
            _ => DecodeNarrow(bytes, path, anyCodePage),
        };

        // Old programs end a file with Ctrl-Z, or pad it with zeros.
        text = text.TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw FileErrors.Refused(
                path,
                $"it holds NUL characters, so it is not a text file. Save it as plain text, in UTF-8."
            )
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
    }

    /// <summary>
    /// Text inside a binary file: UTF-8 where it is valid, otherwise Windows-1252, which includes Latin-1.
    /// </summary>
    public static string DecodeField(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy).GetString(bytes);

    /// <summary>
    /// Each run of bytes beyond ASCII is decoded by itself, as a file edited on two systems can hold both encodings.
    /// </summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes, string path, bool anyCodePage)
    {
        if (Utf8.IsValid(bytes) || bytes.TrimEnd((byte)0).Contains((byte)0))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var text = new StringBuilder(bytes.Length);
        var inComment = false;
        for (int start = 0, end; start < bytes.Length; start = end)
        {
            var rest = bytes[start..];
            var length =
                rest[0] < 0x80
                    ? rest.IndexOfAnyExceptInRange((byte)0, (byte)0x7F)
                    : rest.IndexOfAnyInRange((byte)0, (byte)0x7F);
            end = length < 0 ? bytes.Length : start + length;
            var run = bytes[start..end];
            inComment = run.LastIndexOfAny("#\r\n"u8) is >= 0 and var last ? run[last] == '#' : inComment;

            // Western words have an accent here and there; other scripts are beyond ASCII throughout.
            var inWord =
                (start > 0 && char.IsAsciiLetter((char)bytes[start - 1]))
                || (end < bytes.Length && char.IsAsciiLetter((char)bytes[end]));
            if (!anyCodePage && !inComment && run.Length > (inWord ? 3 : 1) && !Utf8.IsValid(run))
            {
                var line = 1 + Math.Max(bytes[..start].Count((byte)'\n'), bytes[..start].Count((byte)'\r'));
                throw FileErrors.Refused(
                    path,
                    $"line {line} has text in an encoding (code page) that the file does not name.",
                    $"Save it as UTF-8 (in Excel, \"CSV UTF-8\")."
                );
            }

            text.Append(DecodeField(run));
        }

        return text.ToString();
    }
}
