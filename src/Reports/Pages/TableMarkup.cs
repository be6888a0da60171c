using System.Globalization;
using static Polyad.Reports.Drawing.Markup;

namespace Polyad.Reports.Pages;

/// <summary>
/// A table as the page shows it: its first rows, without empty columns, and with each column's decimal points in line.
/// </summary>
internal static class TableMarkup
{
    private const int RowsShown = 250;
    private const int Digits = 3;

    public static string Of(Table table)
    {
        object?[][] rows = [.. table.Rows.Take(RowsShown + 1)];
        var columns = table
            .Columns.Select(
                (name, index) => (Name: name, Cells: rows.Take(RowsShown).Select(row => row[index]).ToArray())
            )
            .Where(column => rows.Length == 0 || !column.Cells.All(cell => cell is null or "" or double.NaN))
            .Select(column =>
                (
                    Heading: table.Name is null ? column.Name : Heading(column.Name),
                    Style: column.Cells.All(cell => cell is null or int or long or double) ? " class=\"number\"" : "",
                    Texts: Texts(column.Cells)
                )
            )
            .ToArray();
        var head = string.Concat(columns.Select(column => $"<th{column.Style}>{Escape(column.Heading)}</th>"));
        string Cells(int row) =>
            string.Concat(columns.Select(column => $"<td{column.Style}>{Escape(column.Texts[row])}</td>"));
        var body = string.Concat(rows.Take(RowsShown).Select((_, row) => $"<tr>{Cells(row)}</tr>"));
        var whole = table.Name is null ? "" : $"; tables/{table.Name}.csv has all";
        var cut = rows.Length > RowsShown ? $"The first {RowsShown} rows are shown{whole}." : null;
        return $"<div class=\"table\"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
            + Element("p", Words.Paragraph(table.Caption, cut), "note");
    }

    /// <summary>A CSV column's name in words: within_r_sd becomes "Within r SD".</summary>
    private static string Heading(string name) =>
        string.Join(
            ' ',
            name.Split('_')
                .Select(
                    (word, place) =>
                        word switch
                        {
                            "sd" or "auc" or "a" or "b" => word.ToUpperInvariant(),
                            "hz" => "(Hz)",
                            { Length: > 1 } when place == 0 => Words.Capitalized(word),
                            _ => word,
                        }
                )
        );

    private static string[] Texts(object?[] cells)
    {
        double[] sizes = [.. cells.OfType<double>().Select(Math.Abs).Where(size => size > 0 && double.IsFinite(size))];
        var decimals =
            sizes.Length > 0 && sizes.Min() >= Math.Max(sizes.Max() / 200, 1e-4) && sizes.Max() < 1e6
                ? Decimals(sizes)
                : (int?)null;
        return
        [
            .. cells.Select(cell =>
                cell switch
                {
                    bool flag => flag ? "yes" : "no",
                    double value => decimals is { } count ? Words.Fixed(value, count) : Words.Number(value, Digits),
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
                }
            ),
        ];
    }

    /// <summary>
    /// Enough for three digits of the largest and one of the least, unless fewer show every value exactly.
    /// </summary>
    private static int Decimals(double[] sizes)
    {
        var most = Math.Max(0, Digits - (int)Math.Ceiling(Math.Log10(sizes.Max())));
        return Enumerable
            .Range(0, most)
            .FirstOrDefault(count => sizes.All(size => Math.Abs(Math.Round(size, count) - size) < 1e-9 * size), most);
    }
}
