using System.Text.RegularExpressions;

namespace Polyad.Formats.Tables;

/// <summary>Finds the row of column names among titles, notes and units.</summary>
/// <param name="Names">Empty when the table starts with its numbers.</param>
/// <param name="Units">From a row below the names; otherwise empty.</param>
/// <param name="FirstRow">The index of the first row of data.</param>
internal sealed partial record TableHeader(string[] Names, string[] Units, int FirstRow)
{
    /// <summary>The header must be among this many rows that are not blank.</summary>
    public const int RowsSearched = 100;

    private const int LongestName = 200;

    /// <param name="expected">Names that the caller knows, which mark the header better than its looks do.</param>
    public static TableHeader Find(string[][] rows, string[] expected)
    {
        var keys = expected.Select(Key).ToHashSet();
        var filled = rows.Select(row => row.Count(cell => cell.Length > 0)).ToArray();
        var width = filled.CountBy(count => count).MaxBy(pair => (pair.Value, pair.Key)).Key;
        var matches = rows.Select(row => row.Count(cell => keys.Contains(Key(SplitUnit(cell).Name)))).ToArray();
        var numbers = rows.Select(row => row.Count(cell => NumberText.IsNumeric(cell))).ToArray();
        var values = rows.Select(
                (row, index) => numbers[index] + row.Count(cell => cell.Length > 0 && NumberText.IsMissing(cell))
            )
            .ToArray();
        bool IsData(int row)
        {
            if (matches[row] > 0)
            {
                return false;
            }

            var onlyValues = values[row] == filled[row];
            var mostlyValues = numbers[row] > 0 && 2 * filled[row] > width && 2 * values[row] > filled[row];
            return onlyValues ? rows[row].Length >= width : mostlyValues;
        }

        // Of two rows that look alike, the one nearer to the numbers is the header, and the other a note such as "Time,
        // 12:00".
        var above = Enumerable.Range(0, rows.Length).TakeWhile(row => !IsData(row)).ToList();
        var named = Enumerable
            .Range(0, rows.Length)
            .Where(row => matches[row] > 0 && (row < above.Count || filled[row] >= width))
            .ToList();
        bool IsNearest(int row) => row + 1 == above.Count && row + 1 < rows.Length;
        var header = -1;
        if (named.Count > 0)
        {
            header = named.MaxBy(row => (matches[row], filled[row], -numbers[row], IsNearest(row)));
        }
        else if (above.Count > 0)
        {
            header = above.MaxBy(row => filled[row]);
        }

        // One text above rows of three numbers or more is a title.
        if (header < 0 || (named.Count == 0 && above.Count < rows.Length && filled[header] == 1 && width > 2))
        {
            return new TableHeader([], [], above.Count);
        }

        var hasUnits =
            header + 2 < rows.Length
            && rows[header + 1].All(cell => UnitCell().IsMatch(cell))
            && numbers[header + 2] > 0;
        if (!hasUnits)
        {
            return new TableHeader(rows[header], [], header + 1);
        }

        string[] units = [.. rows[header + 1].Select(unit => unit.Trim('(', ')', '[', ']', '-'))];
        return new TableHeader(rows[header], units, header + 2);
    }

    /// <summary>What names are compared by: no case, spaces or punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>Splits "time (ms)", "Fz [uV]" or "onset_ms".</summary>
    public static (string Name, string Unit) SplitUnit(string column) =>
        column.Length < LongestName && NameWithUnit().Match(column) is { Success: true } match
            ? (match.Groups["name"].Value, match.Groups["unit"].Value)
            : (column, "");

    [GeneratedRegex(
        @"^(?<name>.+?)(?:\s*[(\[](?<unit>[^()\[\]]+)[)\]]|[ _/](?:in[ _])?(?<unit>m?s|m?secs?|seconds|samples?))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameWithUnit();

    [GeneratedRegex(
        @"^(|-+|[(\[].*[)\]]|m?s|m?secs?|seconds|min|samples?|[umnµμ]?v|[mc]?m|hz|db|a\.?u\.?|%)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitCell();
}
