using Polyad.Reports.Drawing;
using Polyad.Signals.Recordings;

namespace Polyad.Reports;

/// <param name="A">An index into the graph's channels.</param>
internal readonly record struct Link(int A, int B, double Weight = 1);

/// <summary>
/// Links between channels, on the scalp, at their positions, or on a circle. A link's thickness shows its weight's
/// size, and a negative one is dashed. The channels with the most links are named.
/// </summary>
internal sealed record ChannelGraph(string Title, IReadOnlyList<Channel> Channels, Link[] Links) : Figure(Title)
{
    private const int LinksInAFigure = 1500;

    public Axis Weight { get; init; } = new("Weight", "a.u.");

    /// <summary>An index into the palette; negative for grey.</summary>
    public int Colour { get; init; }

    public override Table Data() =>
        new(
            ["channel_a", "channel_b", Weight.Text()],
            Links.Select(link => new object?[] { Channels[link.A].Name, Channels[link.B].Name, link.Weight })
        )
        {
            Name = "links",
        };

    public override void Draw(Svg svg)
    {
        var layout = ElectrodeLayout.Of(Channels);
        var area = layout.Fit(svg, 0);
        area.DrawOutline();
        Link[] shown =
        [
            .. Links
                .Where(link => double.IsFinite(link.Weight) && layout.Has(link.A) && layout.Has(link.B))
                .OrderByDescending(link => Math.Abs(link.Weight))
                .Take((int)(LinksInAFigure * svg.Detail)),
        ];
        var degrees = new int[Channels.Count];
        var (thickest, opacity) = shown.Length switch
        {
            > 150 => (1.0, 0.25),
            > 40 => (1.8, 0.5),
            _ => (2.8, 0.75),
        };
        foreach (var (a, b, weight) in shown)
        {
            var share = Math.Abs(weight) / Math.Max(Math.Abs(shown[0].Weight), double.Epsilon);
            svg.Stroke(
                area.PathBetween(a, b),
                Palette.Colour(Colour),
                thickest * (0.25 + 0.75 * share),
                weight < 0,
                opacity
            );
            degrees[a]++;
            degrees[b]++;
        }

        var most = degrees.DefaultIfEmpty().Max();
        foreach (var (index, degree) in degrees.Index())
        {
            var (radius, fill) = degree == 0 ? (2, Palette.Rule) : (2.8 + 2.7 * degree / most, Palette.Colour(Colour));
            svg.Circle(area[index].X, area[index].Y, radius, fill, degree == 0 ? "none" : "#fff", Channels[index].Name);
        }

        var linked = Enumerable
            .Range(0, degrees.Length)
            .Where(index => degrees[index] > 0)
            .OrderByDescending(index => degrees[index]);
        area.Label(linked.Take(layout.Kind == LayoutKind.Circle ? 40 : 10), Channels);
        svg.Text(
            svg.Width - 2,
            8,
            shown.Length < Links.Length ? $"{shown.Length} of {Links.Length} links" : "",
            Anchor.End,
            Palette.Muted
        );
    }
}
