using Polyad.Reports.Drawing;
using Polyad.Signals.Recordings;

namespace Polyad.Reports;

/// <summary>An electrode layout placed in a figure: its unit circle has this centre and radius, in pixels.</summary>
/// <param name="Right">Where a colour bar may start.</param>
internal sealed record LayoutArea(Svg Svg, ElectrodeLayout Layout, Point Centre, double Radius, double Right)
{
    public Point this[int channel] =>
        new(Centre.X + Radius * Layout.Points[channel].X, Centre.Y - Radius * Layout.Points[channel].Y);

    /// <summary>A head seen from above with its nose up, or the names of the two coordinates shown.</summary>
    public void DrawOutline()
    {
        var (x, y) = Centre;
        if (Layout.Kind == LayoutKind.Scalp)
        {
            var head = new PathData()
                .Ellipse(x, y, Radius, Radius)
                .Ellipse(x - 1.045 * Radius, y, 0.045 * Radius, 0.15 * Radius)
                .Ellipse(x + 1.045 * Radius, y, 0.045 * Radius, 0.15 * Radius)
                .Move(x - 0.13 * Radius, y - 0.992 * Radius)
                .Line(x, y - 1.12 * Radius)
                .Line(x + 0.13 * Radius, y - 0.992 * Radius);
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

    /// <summary>On a circle it bends towards the centre, or a link between neighbours would hide in the rim.</summary>
    public PathData PathBetween(int first, int second)
    {
        var from = this[first];
        var to = this[second];
        var path = new PathData().Move(from.X, from.Y);
        return Layout.Kind == LayoutKind.Circle
            ? path.Curve((from.X + to.X + 2 * Centre.X) / 4, (from.Y + to.Y + 2 * Centre.Y) / 4, to.X, to.Y)
            : path.Line(to.X, to.Y);
    }

    /// <summary>Names channels in the order given, as far as there is room.</summary>
    public void Label(IEnumerable<int> chosen, IReadOnlyList<Channel> channels)
    {
        var labels = new Labels(Svg);
        foreach (var channel in chosen)
        {
            var name = Svg.Shorten(Words.Channel(channels[channel].Name), 64);
            var at = this[channel];
            var outward = Layout.Points[channel];
            var centre = Layout.Kind switch
            {
                LayoutKind.Circle => new Point(at.X + (Svg.TextWidth(name) / 2 + 8) * outward.X, at.Y - 12 * outward.Y),
                LayoutKind.Scalp => new Point(at.X, at.Y - 9),
                _ => new Point(at.X, at.Y - 12),
            };
            labels.Add(centre, name);
        }
    }
}
