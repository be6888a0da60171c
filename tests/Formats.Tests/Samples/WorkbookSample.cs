using System.IO.Compression;
using System.Security;
using static System.FormattableString;

namespace Polyad.Formats.Tests.Samples;

/// <summary>The least that Office Open XML asks of a workbook.</summary>
internal static class WorkbookSample
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <param name="sheets">
    /// Rows of cells between bars. A cell after = is a number, one after # an error, and any other a text.
    /// </param>
    public static byte[] Of(params string[] sheets) =>
        MemoryFiles.Written(stream =>
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            string Each(Func<int, FormattableString> element) =>
                string.Concat(Enumerable.Range(1, sheets.Length).Select(number => Invariant(element(number))));

            var list = Each(number => $"<sheet name='S{number}' sheetId='{number}' r:id='r{number}'/>");
            var targets = Each(number =>
                $"<Relationship Id='r{number}' Type='{Relations}/worksheet' Target='worksheets/{number}.xml'/>"
            );
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"{targets}</Relationships>"
            );
            foreach (var (index, sheet) in sheets.Index())
            {
                var rows = string.Concat(sheet.Split('\n').Select(Row));
                Add(
                    Invariant($"xl/worksheets/{index + 1}.xml"),
                    $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>"
                );
            }

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }
        });

    private static string Row(string cells, int row)
    {
        var written = cells
            .Split('|')
            .Select((cell, column) => Cell(cell, Invariant($"{(char)('A' + column)}{row + 1}")));
        return cells.Length == 0 ? "" : Invariant($"<row r='{row + 1}'>{string.Concat(written)}</row>");
    }

    private static string Cell(string cell, string place) =>
        cell switch
        {
            "" => "",
            ['=', .. var number] => $"<c r='{place}'><v>{number}</v></c>",
            ['#', ..] => $"<c r='{place}' t='e'><v>{cell}</v></c>",
            _ => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(cell)}</t></is></c>",
        };
}
