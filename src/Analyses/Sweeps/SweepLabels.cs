using System.Globalization;
using Polyad.Studies;

namespace Polyad.Analyses.Sweeps;

/// <summary>One axis of a sweep as tables and plots show it.</summary>
internal sealed class SweepLabels
{
    private const int LongestLabel = 28;

    private readonly SweepGrid grid;
    private readonly int index;

    // For each position, a table's cells under Columns.
    private readonly object?[][] values;

    public SweepLabels(StudyDocument document, int index)
    {
        grid = document.Sweep!;
        this.index = index;
        Axis = document.Sweep!.Axes[index];
        var paths = Axis.Paths.Where(path => !path.Last.IsTable).ToArray();
        Columns = [.. paths.Select(path => path.Key)];
        values =
        [
            .. Enumerable
                .Range(0, Axis.Count)
                .Select(position => ValuesOf(paths, SettingBinder.Apply(document.Study, Axis.At(position)))),
        ];
        Names = [.. values.Select(row => TextOf(row.FirstOrDefault()))];
        if (Axis is CaseAxis { Cases: var cases })
        {
            var spelt = SpellCases(paths, values);
            Names = [.. cases.Select((one, position) => one.Name ?? spelt[position])];
            Columns = ["case", .. Columns];
            values =
            [
                .. values.Select((row, position) => (object?[])[cases[position].Name ?? (object)position, .. row]),
            ];
        }
    }

    public SweepAxis Axis { get; }

    /// <summary>The setting's key; for the cases, "case" and then each key that any of them sets.</summary>
    public string[] Columns { get; }

    public string Title => Columns[0];

    /// <summary>A short text for each position.</summary>
    public string[] Names { get; }

    /// <summary>The names for a legend or a heading, where a bare number would not say what it is.</summary>
    public string[] Headings() =>
        Numbers() is null ? Names : [.. Names.Select(name => $"{Axis.Paths[0].Last.Key} {name}")];

    /// <summary>
    /// The positions as coordinates; null unless the axis is one setting whose values are all numbers.
    /// </summary>
    public double[]? Numbers() =>
        Axis is not CaseAxis && values.All(row => row[0] is long or double)
            ? [.. values.Select(row => Convert.ToDouble(row[0], CultureInfo.InvariantCulture))]
            : null;

    public int PositionOf(int cell) => grid.Position(cell, index);

    public object?[] ValuesOf(int cell) => values[PositionOf(cell)];

    public string Describe(int cell) =>
        Axis is CaseAxis ? $"case {Names[PositionOf(cell)]}" : $"{Title} = {Names[PositionOf(cell)]}";

    private static object?[] ValuesOf(SettingPath[] paths, Study study) =>
        [
            .. paths.Select(path =>
                path.Get(study) is { } value ? Plain(SettingWriter.Unbind(value, path.Last.Rules)) : null
            ),
        ];

    /// <summary>By the settings in which the cases differ, if that is brief for all; otherwise by number.</summary>
    private static string[] SpellCases(SettingPath[] paths, object?[][] rows)
    {
        int[] varying =
        [
            .. Enumerable
                .Range(0, paths.Length)
                .Where(column => rows.Any(row => !Equals(row[column], rows[0][column]))),
        ];
        string[] spelt = [.. rows.Select(Spell)];
        var areBrief = spelt.All(label => label.Length is > 0 and <= LongestLabel);
        return areBrief ? spelt : [.. rows.Select((_, position) => TextOf(position))];

        string Spell(object?[] row)
        {
            var given = varying.Where(column => row[column] is not null);
            return string.Join(", ", given.Select(column => $"{paths[column].Last.Key} {TextOf(row[column])}"));
        }
    }

    private static object Plain(StudyValue value) =>
        value switch
        {
            { Items: [var only] } => Plain(only),
            { Items: null, Table: null } => value.Content,
            _ => value.ToString(),
        };

    private static string TextOf(object? value) =>
        value switch
        {
            null => "",
            string text => text,
            int whole => new StudyValue((long)whole).ToString(),
            _ => new StudyValue(value).ToString(),
        };
}
