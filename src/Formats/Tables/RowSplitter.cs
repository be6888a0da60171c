namespace Polyad.Formats.Tables;

/// <summary>Cuts text into rows of cells. A space as the separator stands for any run of spaces and tabs.</summary>
internal sealed class RowSplitter(string path, string text, char separator)
{
    private const int RowsSampled = 200;

    public char Separator => separator;

    public int Length => text.Length;

    /// <summary>Whether a row is always one line, as in BIDS, so that a quote left open is part of its cell.</summary>
    public bool RowsAreLines { get; init; }

    /// <summary>Takes Excel's "sep=" line, or else the first separator that splits most rows.</summary>
    public static RowSplitter For(string path, string text)
    {
        if (
            text.AsSpan().TrimStart('"')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', (',' or ';' or '\t' or '|' or ' ') and var stated, ..]
        )
        {
            return new RowSplitter(path, text, stated);
        }

        RowSplitter? Try(char separator, Func<List<ReadOnlyMemory<char>>, bool> test) =>
            new RowSplitter(path, text, separator) is var splitter
            && splitter.MostRows(cells => cells.Count > 1 && test(cells))
                ? splitter
                : null;
        static bool IsNumber(ReadOnlyMemory<char> cell) =>
            cell.Span is not ([',', ..] or [.., ',']) && NumberText.IsNumeric(cell.Span);

        // In "0,5 1,5" the commas are decimal, while in "left hand" and "10 Hz" the space is part of a label.
        return Try('\t', _ => true)
            ?? Try(';', _ => true)
            ?? Try(' ', cells =>
                2 * cells.Count(IsNumber) > cells.Count && cells.All(cell => IsNumber(cell) || !cell.Span.Contains(','))
            )
            ?? Try(',', _ => true)
            ?? Try('|', _ => true)
            ?? Try(' ', cells => IsNumber(cells[0]) && FileFormats.Extension(path) is not (".csv" or ".tsv"))
            ?? new RowSplitter(path, text, '\t');
    }

    public int LineAt(int position) => text.AsSpan(0, position).Count('\n') + 1;

    /// <summary>
    /// Replaces the cells with those of the row at this position, trimmed and unquoted, and returns where the next row
    /// starts.
    /// </summary>
    public int Split(int position, List<ReadOnlyMemory<char>> cells)
    {
        cells.Clear();
        while (true)
        {
            while (position < text.Length && (text[position] == ' ' || (text[position] == '\t' && separator != '\t')))
            {
                position++;
            }

            var quoted = position < text.Length && text[position] == '"' ? ClosingQuote(position) : -1;
            var end = CellEnd(Math.Max(position, quoted));
            if (quoted >= 0 && text.AsSpan(quoted + 1, end - quoted - 1).IsWhiteSpace())
            {
                cells.Add(
                    text[(position + 1)..quoted].Replace("\"\"", "\"", StringComparison.Ordinal).AsMemory().Trim()
                );
            }
            else
            {
                end = CellEnd(position);
                if (separator != ' ' || end > position)
                {
                    cells.Add(text.AsMemory(position, end - position).Trim());
                }
            }

            Limits.Check(path, cells.Count, Limits.Channels, "columns");
            if (end == text.Length || text[end] == '\n')
            {
                return Math.Min(end + 1, text.Length);
            }

            position = end + 1;
        }
    }

    private int CellEnd(int position) =>
        text.AsSpan(position).IndexOfAny(separator, separator == ' ' ? '\t' : separator, '\n') is >= 0 and var length
            ? position + length
            : text.Length;

    private int ClosingQuote(int opening)
    {
        var position = text.IndexOf('"', opening + 1);
        while (position >= 0 && position + 1 < text.Length && text[position + 1] == '"')
        {
            position = text.IndexOf('"', position + 2);
        }

        var inside = position < 0 ? [] : text.AsSpan(opening, position - opening);
        return inside.IndexOf('\n') is >= 0 and var end && (RowsAreLines || StartsARow(inside[(end + 1)..]))
            ? -1
            : position;
    }

    /// <summary>
    /// A note may run over several lines, but not into one that begins with a number and a separator.
    /// </summary>
    private bool StartsARow(ReadOnlySpan<char> line) =>
        separator != ' '
        && line.IndexOfAny(separator, '\n') is > 0 and var end
        && line[end] == separator
        && NumberText.IsNumeric(line[..end]);

    private bool MostRows(Func<List<ReadOnlyMemory<char>>, bool> test)
    {
        var cells = new List<ReadOnlyMemory<char>>();
        var rows = 0;
        var passed = 0;
        for (var position = 0; position < text.Length && rows < RowsSampled; )
        {
            position = Split(position, cells);
            if (cells.Exists(cell => !cell.IsEmpty) && cells[0].Span is not ['#' or '`' or '%', ..])
            {
                rows++;
                passed += test(cells) ? 1 : 0;
            }
        }

        return passed > 0 && 2 * passed >= rows;
    }
}
