using Polyad.Signals.Recordings;

namespace Polyad.Reports.Drawing;

/// <summary>An electrode layout placed in a figure: its unit circle has this centre and radius, in pixels.</summary>
/// <param name="Right">Where a colour bar may start.</param>
internal sealed record LayoutArea(Svg Svg, ElectrodeLayout Layout, Point Centre, double Radius, double Right)
{
    public Point this[int channel] => new(Centre.X + Radius * Layout.Points[channel].X, Centre.Y - Radius * Layout.Points[channel].Y);

    /// <summary>A head seen from above with its nose up, or the names of the two coordinates shown.</summary>
    public void DrawOutline()
    {
        var (x, y) = Centre;
        if (Layout.Kind == LayoutKind.Scalp)
        {
            var head = new PathData().Ellipse(x, y, Radius, Radius)
                .Ellipse(x - 1.045 * Radius, y, 0.045 * Radius, 0.15 * Radius).Ellipse(x + 1.045 * Radius, y, 0.045 * Radius, 0.15 * Radius)
                .Move(x - 0.13 * Radius, y - 0.992 * Radius).Line(x, y - 1.12 * Radius).Line(x + 0.13 * Radius, y - 0.992 * Radius);
            Svg.Stroke(head, Palette.Muted, 1.3);
            Svg.Text(x - 0.9 * Radius, y + 0.9 * Radius, "L", colour: Palette.Muted);
            Svg.Text(x + 0.9 * Radius, y + 0.9 * Radius, "R", colour: Palette.Muted);
        }
        else if (Layout.Kind == LayoutKind.Positions)
        {
            var floor = Svg.Height - 8.0;
            Svg.Stroke(new PathData().Move(8, floor - 18).Line(8, floor).Line(26, floor), Palette.Rule);
            Svg.Text(33, floor, Layout.Coordinates[..1], colour: Palette.Muted);
            Svg.Text(8, floor - 27, Layout.Coordinates[1..], colour: Palette.Muted);
        }
    }

    /// <summary>Names channels in the order given, leaving out any whose name would cover an earlier one.</summary>
    public void Label(IEnumerable<int> chosen, IReadOnlyList<Channel> channels)
    {
        var placed = new List<(Point At, double Half)>();
        foreach (var channel in chosen)
        {
            var name = Svg.Shorten(channels[channel].Name.TrimEnd('.'), 64);
            var (half, outward) = (Svg.TextWidth(name) / 2, Layout.Points[channel]);
            var at = Layout.Kind == LayoutKind.Circle
                ? new Point(this[channel].X + (half + 8) * outward.X, this[channel].Y - 12 * outward.Y)
                : new Point(Math.Clamp(this[channel].X, half, Svg.Width - half), this[channel].Y - (Layout.Kind == LayoutKind.Scalp ? 8 : 12));
            if (placed.All(other => Math.Abs(other.At.X - at.X) > other.Half + half + 1 || Math.Abs(other.At.Y - at.Y) > Svg.FontSize - 1))
            {
                placed.Add((at, half));
                Svg.Text(at.X, at.Y, name, halo: true);
            }
        }
    }
}
