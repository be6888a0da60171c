namespace Polyad.Reports.Drawing;

/// <summary>Names on a drawing. One that would cover an earlier one is left out.</summary>
internal sealed class Labels(Svg svg)
{
    private readonly List<(Point At, double Half)> placed = [];

    public void Add(Point centre, string text)
    {
        var half = Svg.TextWidth(text) / 2;
        var at = centre with { X = Math.Clamp(centre.X, half, svg.Width - half) };
        if (
            placed.All(other =>
                Math.Abs(other.At.X - at.X) > other.Half + half + 4 || Math.Abs(other.At.Y - at.Y) > Svg.FontSize - 1
            )
        )
        {
            placed.Add((at, half));
            svg.Text(at.X, at.Y, text, halo: true);
        }
    }
}
