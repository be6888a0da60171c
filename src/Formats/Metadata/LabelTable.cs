using System.Globalization;
using Polyad.Formats.Arrays;
using Polyad.Formats.Detection;
using Polyad.Formats.NumPy;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Metadata;

/// <summary>A label for each trial, from a column of a table or from an array.</summary>
internal static class LabelTable
{
    private static readonly string[] Names =
    [
        "label",
        "labels",
        "class",
        "classes",
        "condition",
        "trial_type",
        "category",
    ];

    public static string[] Read(IFileSource source, string path, int trials, string? column = null)
    {
        using var files = new FileSet(source);
        var bytes = files.OpenBytes(path);
        var format = FormatDetector.Detect(bytes);
        var labels = format switch
        {
            FileFormat.Table => FromTable(
                TextTable.Read(files, path, column is null ? Names : [column]),
                trials,
                column
            ),
            _ when column is not null => throw FileErrors.Refused(
                path,
                $"it is an array, and has no columns. Remove input.label_column."
            ),
            FileFormat.Npy => FromVariable(NpyReader.OpenVariable(bytes), path),
            _ => FromVariables(VariableFile.Open(files, bytes, format), path),
        };
        return labels.Length == trials
            ? labels
            : throw FileErrors.Refused(
                path,
                $"it has {labels.Length} labels for {trials} trials.",
                $"Give one for each trial, in a column named \"label\"."
            );
    }

    private static string[] FromTable(TextTable table, int trials, string? chosen)
    {
        int[] filled = [.. Enumerable.Range(0, table.Columns.Count).Where(column => table.Columns[column].Length > 0)];
        if (
            chosen is null
            && table.Find(Names) < 0
            && table.RowCount == (table.HasHeader ? 0 : 1)
            && table.Columns.Count == trials
        )
        {
            return table.HasHeader
                ? [.. table.Columns]
                : [.. Enumerable.Range(0, trials).Select(column => table.Labels(column)[0])];
        }

        var isNamed =
            chosen is not null
            || table.Find([.. Names, "trial", "index"]) >= 0
            || filled.Length > 1
            || (!table.HasHeader && table.Columns.Count > 1);
        var column = (chosen, isNamed) switch
        {
            (not null, _) => table.Chosen(chosen),
            (_, true) => table.Require(Names),
            _ => filled.FirstOrDefault(),
        };
        var labels = table.Labels(column);
        if (Array.IndexOf(labels, "") is >= 0 and var row)
        {
            throw table.Error(row, $"the label is missing. Give every trial one.");
        }

        // A table that was sorted by its labels would give every trial another's.
        if (
            table.Find("trial") is >= 0 and var counter
            && table.Texts(counter).Select(text => NumberText.Parse(text)).ToArray() is var numbers
            && numbers.All(double.IsFinite)
            && numbers.Distinct().Count() == numbers.Length
            && !numbers.SequenceEqual(numbers.Order())
        )
        {
            throw table.Error(
                $"its trial numbers are not in order, and labels are taken row by row.",
                $"Sort the rows, or remove that column."
            );
        }

        // A first row that recurs below is a label, and no column name.
        return !isNamed && labels.Contains(table.Columns[column]) ? [table.Columns[column], .. labels] : labels;
    }

    /// <summary>The variable named like a column of labels, or the only one.</summary>
    private static string[] FromVariables(StructVariable root, string path)
    {
        var name = root.Fields.FirstOrDefault(field =>
            field == "y" || Names.Contains(field, StringComparer.OrdinalIgnoreCase)
        ) ?? (root.Fields is [var only] ? only : null);
        return name is not null
            ? FromVariable(root[name], path)
            : throw FileErrors.Refused(
                path,
                $"it has several variables ({FileErrors.List(root.Fields)}). Name the labels \"labels\"."
            );
    }

    private static string[] FromVariable(Variable variable, string path)
    {
        string[] labels = variable switch
        {
            NumericVariable { Data: var data }
                when data.Length <= Limits.Events && data.Shape.Count(size => size > 1) <= 1 =>
            [
                .. data.ReadAll()
                    .Select(value => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : ""),
            ],
            ListVariable { Count: <= Limits.Events } or TextVariable => [.. variable.Items.Select(item => item.Text)],
            _ => throw FileErrors.Refused(
                path,
                $"it does not hold a list of labels. Save one number or text for each trial."
            ),
        };
        return Array.IndexOf(labels, "") is >= 0 and var index
            ? throw FileErrors.Refused(path, $"label {index + 1} is missing. Give every trial one.")
            : labels;
    }
}
