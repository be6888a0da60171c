using System.Security.Cryptography;
using System.Text;
using Polyad.Reports.Drawing;
using static Polyad.Reports.Drawing.Markup;

namespace Polyad.Reports.Pages;

/// <summary>
/// Lays a report out as HTML. Its content security policy lets the page run its own script and load nothing.
/// </summary>
internal sealed class HtmlPage
{
    private const int FigureBudget = 14_000_000;

    private static readonly string Style = Resource("page.css");
    private static readonly string Script = Resource("page.js");

    private readonly StringBuilder html = new();
    private readonly double detail;
    private int figures;
    private int figureBytes;

    private HtmlPage(double detail) => this.detail = detail;

    public static void Write(Report report, Stream stream)
    {
        var page = new HtmlPage(
            DetailThatFits([
                .. report
                    .Sections.SelectMany(section => section.Parts)
                    .OfType<Panel>()
                    .SelectMany(panel => panel.Figures),
            ])
        );
        page.Head(report);
        page.Opening(report);
        foreach (var (index, section) in report.Sections.Index())
        {
            page.Section($"section-{index + 1}", section.Heading, () => section.Parts.ToList().ForEach(page.Part));
        }

        page.Closing(report);
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.Write(page.html);
    }

    /// <summary>Judged from a sample of the figures, so that a large page is drawn only once.</summary>
    private static double DetailThatFits(Figure[] all)
    {
        const int Sample = 60;
        var detail = 1.0;
        while (all.Length > Sample && detail > 0.1 && MeanBytes() * all.Length > 0.85 * FigureBudget)
        {
            detail /= 2;
        }

        return detail;

        // Equal steps could fall in with the period of a page that repeats its panels.
        double MeanBytes() =>
            Enumerable
                .Range(0, Sample)
                .Average(index => Draw(all[(int)(EvenSpread.At(index) * all.Length)], "", detail).Length);
    }

    private static string Draw(Figure figure, string id, double detail)
    {
        var width = figure.Width switch
        {
            FigureWidth.Third => 340,
            FigureWidth.Half => 520,
            FigureWidth.TwoThirds => 700,
            _ => 1060,
        };
        var svg = new Svg(width, figure.Height, id, detail);
        figure.Draw(svg);
        return svg.ToMarkup(figure.Title);
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Items(IEnumerable<string> items) => string.Concat(items.Select(item => Element("li", item)));

    private void Add(string markup) => html.Append(markup).Append('\n');

    private void Head(Report report)
    {
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)));
        var policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'";
        const string Viewport = "width=device-width,initial-scale=1";
        Add(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="{Viewport}">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <link rel="icon" href="data:,"><title>{Escape(report.Title)}</title><style>{Style}</style></head><body>
            <header><p class="brand">Polyad</p>{Element("h1", report.Title)}{Element("p", report.Subtitle)}</header>
            """
        );
        (string Id, string Heading, bool Present)[] contents =
        [
            ("findings", "Findings", report.Findings.Count > 0),
            ("warnings", "Warnings", report.Warnings.Count > 0),
            .. report.Sections.Select((section, index) => ($"section-{index + 1}", section.Heading, true)),
            ("methods", "Methods", report.Methods.Length > 0),
            ("settings", "Settings", report.Settings.Length > 0),
        ];
        var links = contents
            .Where(entry => entry.Present)
            .Select(entry => $"<a href=\"#{entry.Id}\">{Escape(entry.Heading)}</a>");
        Add($"<nav><div>{string.Concat(links)}</div></nav><main>");
    }

    private void Opening(Report report)
    {
        const int WarningsShown = 5;
        if (report.Findings.Count + report.Facts.Count > 0)
        {
            var facts = string.Concat(
                report.Facts.Select(fact => $"<div>{Element("dt", fact.Label)}{Element("dd", fact.Value)}</div>")
            );
            Section("findings", "Findings", () => Add($"<ul>{Items(report.Findings)}</ul><dl>{facts}</dl>"));
        }

        if (report.Warnings.Count > 0)
        {
            var more = report.Warnings.Count - WarningsShown;
            var folded = Items(report.Warnings.Skip(WarningsShown));
            var rest = more > 0 ? $"<details><summary>{more} more</summary><ul>{folded}</ul></details>" : "";
            Section("warnings", "Warnings", () => Add($"<ul>{Items(report.Warnings.Take(WarningsShown))}</ul>{rest}"));
        }
    }

    private void Closing(Report report)
    {
        if (report.Methods.Length > 0)
        {
            Section("methods", "Methods", () =>
                Add($"{Element("p", report.Methods)}<ol>{Items(report.Citations.Distinct())}</ol>")
            );
        }

        if (report.Settings.Length > 0)
        {
            var listing = Element("pre", report.Settings);
            Section("settings", "Settings", () =>
                Add($"<details><summary>Every setting, as in study.toml</summary>{listing}</details>")
            );
        }

        Add($"</main>{Element("footer", report.Footer)}<script>{Script}</script></body></html>");
    }

    private void Section(string id, string heading, Action content)
    {
        Add($"<section id=\"{id}\">{Element("h2", heading)}");
        content();
        Add("</section>");
    }

    private void Part(SectionPart part) =>
        Add(
            part switch
            {
                Paragraph paragraph => Element("p", paragraph.Text),
                Listing listing => Element("pre", listing.Text),
                Table table => TableMarkup.Of(table),
                _ => PanelMarkup((Panel)part),
            }
        );

    private string PanelMarkup(Panel panel)
    {
        if (panel.Figures.Length + panel.Heading.Length + panel.Text.Length == 0)
        {
            return "";
        }

        string[] drawn = [.. panel.Figures.TakeWhile(_ => figureBytes < FigureBudget).Select(FigureMarkup)];
        var omitted = panel.Figures.Length - drawn.Length;
        var note =
            omitted > 0
                ? $"{Words.Count(omitted, "figure")} left out to keep this page small; the numbers are in tables/."
                : "";
        return $"<article>{Element("h3", panel.Heading)}{Element("p", panel.Text)}"
            + $"<div class=\"figures\">{string.Concat(drawn)}</div>{Element("p", note, "note")}</article>";
    }

    private string FigureMarkup(Figure figure)
    {
        var width = Words.Slug(figure.Width.ToString());
        var svg = Draw(figure, $"clip-{++figures}", detail);
        var markup =
            $"<figure class=\"{width}\">{Element("h4", figure.Title)}<div>{svg}</div>"
            + $"{Element("figcaption", figure.Caption)}</figure>\n";
        figureBytes += markup.Length;
        return markup;
    }
}
