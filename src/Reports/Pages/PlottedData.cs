namespace Polyad.Reports.Pages;

/// <summary>Gathers a report's numbers into few long tables, so that 200 subjects do not give 600 files.</summary>
internal static class PlottedData
{
    /// <summary>
    /// Every named table, and the numbers behind every figure. Each name is unique and safe as a file's stem.
    /// </summary>
    public static IReadOnlyList<Table> DataTables(this Report report)
    {
        var named = report
            .Sections.SelectMany(section => section.Parts)
            .OfType<Table>()
            .Where(table => table.Name is not null);
        var plotted =
            from section in report.Sections
            from panel in section.Parts.OfType<Panel>()
            from figure in panel.Figures
            let data = figure.Data()
            let rows = data.Rows.Select<object?[], object?[]>(row =>
                [section.Heading, panel.Heading, figure.Title, .. row]
            )
            select new Table(["section", "panel", "figure", .. data.Columns], rows)
            {
                Name = Words.Slug($"plot {data.Name}"),
            };

        var uses = new Dictionary<string, int>();
        return
        [
            .. named
                .Concat(plotted)
                .GroupBy(table => (Name: table.Name!, Columns: string.Join('\n', table.Columns)))
                .Select(same =>
                {
                    var use = uses[same.Key.Name] = uses.GetValueOrDefault(same.Key.Name) + 1;
                    var name = use == 1 ? same.Key.Name : $"{same.Key.Name}_{use}";
                    return new Table(same.First().Columns, same.SelectMany(table => table.Rows)) { Name = name };
                }),
        ];
    }
}
