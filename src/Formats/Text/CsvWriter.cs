using System.Buffers;
using System.Globalization;
using System.Text;

namespace Polyad.Formats.Text;

/// <summary>Writes UTF-8 CSV in which numbers read back exactly and text never becomes a spreadsheet formula.</summary>
internal sealed class CsvWriter : IDisposable
{
    /// <summary>Semicolons and tabs too, since spreadsheets in many countries split at them.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter writer;

    /// <summary>Writes the header row. Disposing flushes, and leaves the stream open.</summary>
    public CsvWriter(Stream stream, IEnumerable<string> columns)
    {
        writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        WriteRow([.. columns]);
    }

    /// <summary>Cells are text, numbers, booleans (true, false) or null (empty).</summary>
    public void WriteRow(params ReadOnlySpan<object?> cells)
    {
        for (var index = 0; index < cells.Length; index++)
        {
            writer.Write(index == 0 ? "" : ",");
            writer.Write(Format(cells[index]));
        }

        writer.Write('\n');
    }

    public void Dispose() => writer.Dispose();

    private static string Format(object? cell) =>
        cell switch
        {
            null => "",
            bool flag => flag ? "true" : "false",
            double.PositiveInfinity or float.PositiveInfinity => "Inf",
            double.NegativeInfinity or float.NegativeInfinity => "-Inf",
            double or float or int or long => ((IFormattable)cell).ToString(null, CultureInfo.InvariantCulture),
            _ => AsText(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
        };

    private static string AsText(string text)
    {
        var isNumber =
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number);
        if (!isNumber && (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..]))
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(NeedQuotes) || text != text.Trim()
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
