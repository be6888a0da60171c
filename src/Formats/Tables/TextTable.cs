using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;

namespace Polyad.Formats.Tables;

/// <summary>
/// A table as people and spreadsheets save it: any usual separator and decimal mark, with titles, blank rows and units.
/// What could be read in two ways is an error that names the line, the value and the fix.
/// </summary>
internal sealed class TextTable
{
    /// <summary>Bounds the memory that a small file of nearly empty rows can ask for.</summary>
    private const long MostValuesForACharacter = 4;

    private const int LongestPreamble = 4096;

    private readonly string path;
    private readonly bool isBids;
    private readonly RowSplitter splitter;
    private readonly List<int> rowStarts = [];
    private readonly string[] units;
    private readonly Lazy<(bool Point, bool Comma)[]> provenMarks;

    private TextTable(string path, string text, string[] expected)
    {
        this.path = path;
        isBids = FileFormats.IsBidsTable(path) && text.Contains('\t', StringComparison.Ordinal);
        splitter =
            isBids || Workbook.IsNamed(path)
                ? new RowSplitter(path, text, '\t') { RowsAreLines = true }
                : RowSplitter.For(path, text);
        var cells = new List<ReadOnlyMemory<char>>();
        var top = new List<string[]>();
        for (int start = 0, next; start < text.Length; start = next)
        {
            next = splitter.Split(start, cells);
            if (cells.Exists(cell => !cell.IsEmpty) && !IsDecoration(text.AsSpan(start)))
            {
                rowStarts.Add(start);
                Limits.Check(path, rowStarts.Count, Limits.Items, "rows");
                if (top.Count < TableHeader.RowsSearched)
                {
                    top.Add([.. cells.Select(Clean)]);
                }
            }
        }

        var header =
            top.Count > 0 ? TableHeader.Find([.. top], expected) : throw Error($"it is empty. Save the table again.");
        Preamble = text[..Math.Min(LongestPreamble, rowStarts.ElementAtOrDefault(header.FirstRow))];
        rowStarts.RemoveRange(0, header.FirstRow);
        HasHeader = header.Names.Length > 0;
        var names = header.Names is ["#", .. var rest] && splitter.Separator == ' ' ? rest : header.Names;
        static string Uncommented(string name, int index) =>
            index == 0 && name.StartsWith("# ", StringComparison.Ordinal) ? name[2..] : name;
        Columns = HasHeader ? [.. names.Select(Uncommented)] : [.. top[header.FirstRow].Select(_ => "")];
        units = header.Units;
        provenMarks = new(FindMarks);
    }

    /// <summary>As written; empty texts where there is no name.</summary>
    public IReadOnlyList<string> Columns { get; }

    public bool HasHeader { get; }

    /// <summary>The start of what stands above the first row of data, where devices note their settings.</summary>
    public string Preamble { get; }

    public int RowCount => rowStarts.Count;

    /// <param name="expected">Names that the header may have, which tell it from titles above it.</param>
    public static TextTable Read(IFileSource files, string path, params string[] expected) =>
        new(
            path,
            Workbook.IsNamed(path) ? Workbook.ReadText(files, path, expected) : TextFile.Read(files, path),
            expected
        );

    /// <summary>
    /// The column with the first of these names that any has, whatever its case; -1 if there is none. Only where no
    /// column has just that name does one count that differs by a unit or by punctuation.
    /// </summary>
    public int Find(params string[] names)
    {
        string[] keys = [.. Columns.Select(column => TableHeader.Key(TableHeader.SplitUnit(column).Name))];
        var all = Enumerable.Range(0, Columns.Count);
        foreach (var name in names)
        {
            var key = TableHeader.Key(name);
            int[] exact = [.. all.Where(column => Columns[column].Equals(name, StringComparison.OrdinalIgnoreCase))];
            int[] found = exact.Length > 0 ? exact : [.. all.Where(column => key.Length > 0 && keys[column] == key)];
            if (found.Length > 0)
            {
                return found.Length == 1
                    ? found[0]
                    : throw Error(
                        $"two columns are named {FileErrors.Quote(Columns[found[0]])}. Rename or remove one."
                    );
            }
        }

        return -1;
    }

    /// <summary>The column that <c>input.label_column</c> names.</summary>
    public int Chosen(string name) =>
        Find(name) is >= 0 and var index
            ? index
            : throw Error(
                $"input.label_column is {FileErrors.Quote(name)}, and it has no such column.",
                $"Choose one of: {FileErrors.List(Columns)}."
            );

    public int Require(params string[] names)
    {
        if (Find(names) is >= 0 and var index)
        {
            return index;
        }

        var usual = names[0];
        throw HasHeader
            ? Error(
                $"no column is named \"{usual}\".",
                $"The columns are: {FileErrors.List(Columns)}. Name one \"{usual}\"."
            )
            : Error($"it has no row of column names. Add one, with a column \"{usual}\".");
    }

    /// <summary>From "name (unit)" or from a row of units; empty if there is none.</summary>
    public string Unit(int column) =>
        column < units.Length && units[column].Length > 0 ? units[column] : TableHeader.SplitUnit(Columns[column]).Unit;

    /// <summary>
    /// The columns that hold a number anywhere, except one without a name beside named ones: that is a row index.
    /// </summary>
    public int[] DataColumns()
    {
        var numeric = new bool[Columns.Count];
        foreach (var (_, cells) in Rows())
        {
            for (var column = 0; column < Math.Min(cells.Count, numeric.Length); column++)
            {
                numeric[column] = numeric[column] || NumberText.IsNumeric(cells[column].Span);
            }
        }

        return
        [
            .. Enumerable
                .Range(0, numeric.Length)
                .Where(column => numeric[column] && !(HasHeader && column == 0 && Columns[0].Length == 0)),
        ];
    }

    /// <summary>A warning that names the columns besides those that were used, if there are any.</summary>
    public string[] LeftOut(int[] used) =>
        Columns.Where((name, column) => name.Length > 0 && !used.Contains(column)).ToArray() is { Length: > 0 } names
            ? [$"columns without numbers were left out: {FileErrors.List(names)}."]
            : [];

    public string[] Texts(int column) =>
        [.. Rows().Select(row => column < row.Cells.Count ? Clean(row.Cells[column]) : "")];

    /// <summary>
    /// As texts, but with numbers in one spelling, so that 1, 1.0 and 1,0 are one label. Missing ones are empty.
    /// </summary>
    public string[] Labels(int column) => [.. Texts(column).Select(AsLabel)];

    /// <param name="allowMissing">Whether an empty cell, n/a or NaN becomes NaN, rather than an error.</param>
    public double[] Numbers(int column, bool allowMissing = false) => Numbers([column], allowMissing)[0];

    /// <summary>One array for each of the columns, from a single pass.</summary>
    public double[][] Numbers(int[] columns, bool allowMissing = false)
    {
        if ((long)columns.Length * RowCount > MostValuesForACharacter * splitter.Length)
        {
            throw Error($"its rows have far fewer values than it has columns. Check the separators.");
        }

        double[][] values = [.. columns.Select(_ => new double[RowCount])];
        foreach (var (row, cells) in Rows())
        {
            for (var index = 0; index < columns.Length; index++)
            {
                values[index][row] = Number(
                    columns[index] < cells.Count ? cells[columns[index]].Span : [],
                    row,
                    columns[index],
                    allowMissing
                );
            }
        }

        return values;
    }

    /// <summary>A column of times, converted from the unit that it names.</summary>
    public double[] Seconds(int column, bool allowMissing = false)
    {
        var (times, per) = Unit(column).ToLowerInvariant() switch
        {
            "" or "s" or "sec" or "secs" or "second" or "seconds" => (1, 1),
            "ms" or "msec" or "msecs" or "milliseconds" => (1, 1000),
            "us" or "\u00B5s" or "\u03BCs" or "microseconds" => (1, 1_000_000),
            "min" or "minutes" => (60, 1),
            var unit => throw Error(
                $"column {FileErrors.Quote(Columns[column])} is in {FileErrors.Quote(unit)}. Give times in seconds."
            ),
        };
        return [.. Numbers(column, allowMissing).Select(value => value * times / per)];
    }

    /// <summary>The first row's cell; empty if there is none.</summary>
    public string First(int column) =>
        Rows().Select(row => column < row.Cells.Count ? Clean(row.Cells[column]) : "").FirstOrDefault("");

    public InputException Error(params FormattableString[] causeAndRemedy) => FileErrors.Refused(path, causeAndRemedy);

    public InputException Error(int row, params FormattableString[] causeAndRemedy) =>
        Error([$"line {splitter.LineAt(rowStarts[row])}:", .. causeAndRemedy]);

    private static string AsLabel(string text)
    {
        if (NumberText.IsMissing(text))
        {
            return "";
        }

        var value = NumberText.ProvenMark(text) != '\0' ? NumberText.Parse(text) : double.NaN;
        return double.IsInteger(value) ? FormattableString.Invariant($"{value}") : text;
    }

    private static bool IsDecoration(ReadOnlySpan<char> line) =>
        line.StartsWith("```") || line.TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    // A label pasted with a no-break space looks like the others, and must equal them.
    private static string Clean(ReadOnlyMemory<char> cell) =>
        Accents.Join(cell.ToString()).Replace('\u00A0', ' ').Replace('\u202F', ' ');

    /// <summary>The list of cells is reused from row to row.</summary>
    private IEnumerable<(int Row, List<ReadOnlyMemory<char>> Cells)> Rows()
    {
        var cells = new List<ReadOnlyMemory<char>>();
        var named = HasHeader
            ? Columns.Count - Columns.Reverse().TakeWhile(name => name.Length == 0).Count()
            : Columns.Count;
        for (var row = 0; row < RowCount; row++)
        {
            splitter.Split(rowStarts[row], cells);
            if (cells.FindLastIndex(cell => !cell.IsEmpty) + 1 is var count && count > named)
            {
                throw Error(
                    row,
                    $"it has {count} values for {named} columns.",
                    $"Name every column, and put quotes around values with a comma."
                );
            }

            yield return (row, cells);
        }
    }

    private double Number(ReadOnlySpan<char> cell, int row, int column, bool allowMissing)
    {
        var value = NumberText.Parse(cell);
        if (double.IsNaN(value) && !(allowMissing && NumberText.IsMissing(cell)))
        {
            throw Error(row, $"{Describe(cell, column)} is not a finite number. Correct it, or remove the row.");
        }

        if (NumberText.IsAmbiguous(cell) && !IsDecimalMark(cell[^4], column))
        {
            var whole = cell[..^4].ToString();
            var part = cell[^3..].ToString();
            throw Error(
                row,
                $"{Describe(cell, column)} could be {whole}{part} or a decimal.",
                $"Write {whole}{part} or {whole}{cell[^4]}{part}0, with no thousands separators."
            );
        }

        return value;
    }

    private string Describe(ReadOnlySpan<char> cell, int column)
    {
        var value = cell.IsEmpty ? "the empty cell" : FileErrors.Quote(cell.ToString());
        var name =
            Columns[column].Length > 0
                ? FileErrors.Quote(Columns[column])
                : FormattableString.Invariant($"{column + 1}");
        return $"{value} in column {name}";
    }

    /// <summary>
    /// By the other numbers of the column, else of the table, else by the custom that goes with the separator.
    /// </summary>
    private bool IsDecimalMark(char mark, int column)
    {
        // BIDS fixes the decimal point, so "1,2" in another column is a list.
        if (isBids && mark == '.' && !provenMarks.Value[column].Comma)
        {
            return true;
        }

        var (point, comma) = provenMarks.Value[column] is (false, false)
            ? provenMarks.Value[^1]
            : provenMarks.Value[column];
        if (point || comma)
        {
            return point != comma && point == (mark == '.');
        }

        var customary = splitter.Separator == ';' ? ',' : '.';
        return mark == customary;
    }

    /// <summary>For each column and, last, for the whole table.</summary>
    private (bool Point, bool Comma)[] FindMarks()
    {
        var marks = new (bool Point, bool Comma)[Columns.Count + 1];
        foreach (var (_, cells) in Rows())
        {
            for (var column = 0; column < Math.Min(cells.Count, Columns.Count); column++)
            {
                var cell = cells[column].Span;
                var mark = marks[column].Point && !cell.Contains(',') ? '\0' : NumberText.ProvenMark(cell);
                marks[column] = (marks[column].Point || mark == '.', marks[column].Comma || mark == ',');
                marks[^1] = (marks[^1].Point || mark == '.', marks[^1].Comma || mark == ',');
            }
        }

        return marks;
    }
}
