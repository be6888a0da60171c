namespace Polyad.Reports;

/// <summary>A heading and what stands under it, in the order added.</summary>
internal sealed class Section(string heading)
{
    private readonly List<SectionPart> parts = [];

    public string Heading => heading;

    public IReadOnlyList<SectionPart> Parts => parts;

    public Section Text(string text) => text.Length == 0 ? this : Add(new Paragraph(text));

    /// <summary>A command or a piece of a study file, to be copied.</summary>
    public Section Code(string text) => Add(new Listing(text));

    public Section Table(Table table) => Add(table);

    /// <summary>Figures in a grid of as many columns as fit. Nulls are left out.</summary>
    public Section Figures(params IEnumerable<Figure?> figures) => Panel("", "", figures);

    /// <summary>
    /// A card for one thing, such as a component or a subject, with a line about it and its figures side by side.
    /// </summary>
    public Section Panel(string heading, string text, params IEnumerable<Figure?> figures) =>
        Add(new Panel(heading, text, [.. figures.OfType<Figure>()]));

    private Section Add(SectionPart part)
    {
        parts.Add(part);
        return this;
    }
}

internal abstract record SectionPart;

internal sealed record Paragraph(string Text) : SectionPart;

internal sealed record Listing(string Text) : SectionPart;

internal sealed record Panel(string Heading, string Text, Figure[] Figures) : SectionPart;

/// <summary>Cells are text, numbers, booleans or null. Rows may be enumerated more than once.</summary>
internal sealed record Table(string[] Columns, IEnumerable<object?[]> Rows) : SectionPart
{
    /// <summary>
    /// When set, the table is also written whole as tables/Name.csv. The page shows only the first rows of a long one.
    /// </summary>
    public string? Name { get; init; }

    public string Caption { get; init; } = "";
}
