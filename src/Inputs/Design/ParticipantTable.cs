using System.Globalization;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;

namespace Polyad.Inputs.Design;

/// <summary>A table with a row for each subject, and which row is whose.</summary>
internal sealed class ParticipantTable
{
    private const string NameColumn = "participant_id";

    /// <summary>
    /// Ways to compare a table's name with a file's, strictest first. Tables lack BIDS's prefix or hold a file's
    /// extension, and spreadsheets drop leading zeros.
    /// </summary>
    private static readonly Func<string, string?>[] Spellings =
    [
        name => name,
        Plain,
        name => Plain(Path.GetFileNameWithoutExtension(name)),
    ];

    private readonly TextTable table;
    private readonly int nameColumn;
    private readonly ILookup<string?, int>[] rowsBySpelling;
    private readonly ILookup<long?, int> rowsByNumber;

    public ParticipantTable(IFileSource files, string path)
    {
        table = TextTable.Read(files, path, NameColumn, "subject", "participant", "id", "group", "age", "sex");
        if (!table.HasHeader)
        {
            throw table.Error($"it has no row of column names. Add one, with {NameColumn} above the subjects' names.");
        }

        nameColumn = table.Find(NameColumn) is >= 0 and var named ? named : GuessNameColumn(table);
        Names = table.Labels(nameColumn);
        int[] rows = [.. Enumerable.Range(0, Names.Length).Where(row => Names[row].Length > 0)];
        rowsBySpelling = [.. Spellings.Select(spelling => rows.ToLookup(row => spelling(Names[row])))];
        rowsByNumber = rows.ToLookup(row => WholeNumber(Names[row]));
        if (rows.GroupBy(row => Plain(Names[row])).FirstOrDefault(same => same.Count() > 1)?.ElementAt(1) is { } again)
        {
            throw table.Error(
                again,
                $"the subject \"{Names[again]}\" has a row already. Keep one row for each subject."
            );
        }

        Columns = [.. table.Columns.Where((name, column) => name.Length > 0 && column != nameColumn)];
        if (
            Columns
                .CountBy(name => name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(name => name.Value > 1)
                .Key is
            { } twice
        )
        {
            throw table.Error($"two columns are named \"{twice}\". Rename or remove one.");
        }
    }

    /// <summary>For each row; empty where it has none.</summary>
    public string[] Names { get; }

    /// <summary>All but the subjects' names.</summary>
    public string[] Columns { get; }

    /// <summary>Each subject's row; -1 where it has none.</summary>
    public int[] RowsOf(string[] subjects)
    {
        // "7" stands for Subject07 only where no other subject ends in that number.
        var sharing = subjects.ToLookup(EndingNumber);
        return [.. subjects.Select(RowOf)];

        int RowOf(string subject)
        {
            // A session of a BIDS subject has that subject's row.
            var person = subject.StartsWith("sub-", StringComparison.Ordinal) ? subject.Split('_')[0] : subject;
            var byName = new[] { subject, person }.SelectMany(name =>
                rowsBySpelling.SelectMany((rows, way) => rows[way == 0 ? name : Plain(name)])
            );
            var number = EndingNumber(subject);
            var byNumber = number is not null && sharing[number].Count() == 1 ? rowsByNumber[number] : [];
            return byName.Concat(byNumber).FirstOrDefault(-1);
        }
    }

    /// <summary>Empty text where a value is missing.</summary>
    public string[] Labels(string column)
    {
        // Numbers get one spelling, so that results do not depend on the spreadsheet's language.
        var labels = table.Labels(IndexOf(column));
        var areDecimals = labels.All(label => label.Length == 0 || NumberText.IsNumeric(label));
        return areDecimals && labels.Any(label => NumberText.ProvenMark(label) != '\0')
            ?
            [
                .. labels.Select(label =>
                    label.Length == 0 ? "" : NumberText.Parse(label).ToString(CultureInfo.InvariantCulture)
                ),
            ]
            : labels;
    }

    /// <summary>NaN where a value is missing. Any other text is an error that names its line.</summary>
    public double[] Numbers(string column) => table.Numbers(IndexOf(column), allowMissing: true);

    /// <summary>The first, unless it plainly holds no names and another is called "subject" or the like.</summary>
    private static int GuessNameColumn(TextTable table)
    {
        // A column without a name is a margin, or a row index as pandas and R write it, unless it holds text.
        bool IsMargin(int column) =>
            table.Columns[column].Length == 0
            && table.Texts(column).All(cell => cell.Length == 0 || WholeNumber(cell) is not null);

        var first = Enumerable.Range(0, table.Columns.Count).FirstOrDefault(column => !IsMargin(column));
        string[] cells = [.. table.Labels(first).Where(cell => cell.Length > 0)];
        var holdsNames = cells.Distinct().Count() == cells.Length && !cells.All(cell => NumberText.IsNumeric(cell));
        return holdsNames || table.Find("subject", "subject_id", "participant", "id") is not (>= 0 and var other)
            ? first
            : other;
    }

    private static string Plain(string name)
    {
        var lower = name.Trim().ToLowerInvariant();
        return lower.StartsWith("sub-", StringComparison.Ordinal) ? lower["sub-".Length..] : lower;
    }

    private static long? WholeNumber(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static long? EndingNumber(string name) =>
        WholeNumber(name[(name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1)..]);

    private int IndexOf(string column) =>
        table.Columns.Index().First(named => named.Item == column && named.Index != nameColumn).Index;
}
