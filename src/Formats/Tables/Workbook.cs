using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Formats.Tables;

/// <summary>
/// One sheet of an .xlsx file as tab-separated text, a line for each row, so that a workbook and its CSV are read by
/// the same rules.
/// </summary>
internal static class Workbook
{
    // The reader asks for Windows-1252 whatever the file holds.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsNamed(string path) => FileFormats.Extension(path) is ".xlsx" or ".xlsm";

    /// <summary>The visible sheet whose top has most of the expected names; of equal ones, the first.</summary>
    public static string ReadText(IFileSource files, string path, string[] expected)
    {
        using var stream = files.Open(path);
        // Read first, so that a fault of the disk or the store is not taken for a fault of the workbook.
        using var content = new MemoryStream();
        stream.CopyTo(content);
        content.Position = 0;
        try
        {
            CheckSize(content, path);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(content);
            var keys = expected.Select(TableHeader.Key).ToHashSet();
            var best = (Text: "", Matches: -1);
            do
            {
                var isHidden = reader.VisibleState is "hidden" or "veryhidden";
                var sheet = isHidden ? (Text: "", Matches: -1) : ReadSheet(reader, path, keys);
                best = sheet.Matches > best.Matches ? sheet : best;
            } while (reader.NextResult());

            return best.Text;
        }
        // The reader has no exception of its own for what it meets inside a damaged file.
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{path}: it cannot be read as a workbook. Save it again as .xlsx without a password, or as CSV.",
                exception
            );
        }
    }

    private static void CheckSize(Stream stream, string path)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            Limits.Check(path, archive.Entries.Sum(entry => (double)entry.Length), Limits.TextBytes, "bytes of text");
        }

        stream.Position = 0;
    }

    /// <returns>No text and -1 matches for an empty sheet.</returns>
    private static (string Text, int Matches) ReadSheet(IExcelDataReader reader, string path, HashSet<string> keys)
    {
        Limits.Check(path, (double)reader.RowCount * reader.FieldCount, Limits.TextBytes, "cells");
        List<object?[]> rows = [];
        while (reader.Read())
        {
            var width = Enumerable
                .Range(1, reader.FieldCount)
                .LastOrDefault(count => Cell(reader, count - 1) is not null);
            rows.Add([.. Enumerable.Range(0, width).Select(column => Cell(reader, column))]);
        }

        var filled = rows.Where(row => row.Length > 0);
        var names = filled.Take(TableHeader.RowsSearched).SelectMany(row => row.OfType<string>());
        var matches = names.Select(name => TableHeader.Key(TableHeader.SplitUnit(name).Name)).Intersect(keys).Count();
        var hasDecimalCommas = filled.Any(row =>
            row.OfType<string>().Any(cell => NumberText.ProvenMark(cell.Trim()) == ',')
        );
        var text = new StringBuilder();
        foreach (var row in rows)
        {
            text.AppendJoin('\t', row.Select(cell => Spell(cell, hasDecimalCommas))).Append('\n');
            Limits.Check(path, text.Length, Limits.TextBytes, "bytes of text");
        }

        return filled.Any() ? (text.ToString(), matches) : ("", -1);
    }

    /// <summary>A formula that failed must not pass for an empty cell.</summary>
    private static object? Cell(IExcelDataReader reader, int column) =>
        reader.GetCellError(column) switch
        {
            null => reader.GetValue(column),
            CellError.NA => "#N/A",
            var error => $"#{error}!",
        };

    private static string Spell(object? cell, bool hasDecimalCommas)
    {
        var text = cell switch
        {
            bool flag => flag ? "TRUE" : "FALSE",
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
        if (cell is double)
        {
            // Beside texts such as "0,5", the number 1.125 must not look like a thousand and more.
            return hasDecimalCommas && NumberText.IsAmbiguous(text) ? text + "0" : text;
        }

        var plain = text.ReplaceLineEndings(" ").Replace('\t', ' ');
        return plain.Contains('"', StringComparison.Ordinal)
            ? $"\"{plain.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : plain;
    }
}
