namespace Polyad.Reports;

/// <summary>
/// One offline HTML page: findings, warnings, sections, then methods and settings. Every string in it is plain text,
/// never markup.
/// </summary>
internal sealed class Report(string title)
{
    public string Title => title;

    /// <summary>Under the title: what was analysed.</summary>
    public string Subtitle { get; set; } = "";

    /// <summary>A few headline numbers, shown as tiles.</summary>
    public List<Fact> Facts { get; } = [];

    /// <summary>What was found, a sentence or two each.</summary>
    public List<string> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<Section> Sections { get; } = [];

    /// <summary>A paragraph that a user could adapt for a paper.</summary>
    public string Methods { get; set; } = "";

    public List<string> Citations { get; } = [];

    /// <summary>The resolved study file.</summary>
    public string Settings { get; set; } = "";

    public string Footer { get; set; } = "";

    /// <summary>Appends a section, which opens with the text if there is any.</summary>
    public Section Section(string heading, string text = "")
    {
        Sections.Add(new Section(heading).Text(text));
        return Sections[^1];
    }

    /// <summary>Sets the methods paragraph, and adds what it cites.</summary>
    public void Describe(string methods, params IEnumerable<string> citations)
    {
        Methods = methods;
        Citations.AddRange(citations);
    }
}

internal sealed record Fact(string Label, string Value);
