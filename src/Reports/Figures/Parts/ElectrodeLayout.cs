using Polyad.Reports.Drawing;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Reports;

internal enum LayoutKind
{
    Scalp,
    Positions,
    Circle,
}

/// <summary>Channels in the plane, within -1 to 1 with y upwards. A channel with no known place is at NaN.</summary>
/// <param name="Coordinates">For positions off the scalp: the two coordinates shown, such as "yz".</param>
internal sealed record ElectrodeLayout(LayoutKind Kind, Point[] Points, string Coordinates = "")
{
    /// <summary>How far out the lowest electrode lies, as a share of the head's radius.</summary>
    private const double Outermost = 0.93;

    private static readonly Point Nowhere = new(double.NaN, double.NaN);

    public static ElectrodeLayout Of(IReadOnlyList<Channel> channels)
    {
        var scalp = Scalp.Layout(channels);
        if (scalp.Any(point => point is not null))
        {
            // Shrunk until the lowest electrode lies inside the head.
            var edge = Math.Max(scalp.OfType<ScalpPoint>().Max(at => double.Hypot(at.X, at.Y)), 1) / Outermost;
            return new(
                LayoutKind.Scalp,
                [.. scalp.Select(point => point is { } at ? new Point(at.X / edge, at.Y / edge) : Nowhere)]
            );
        }

        Position?[] given =
        [
            .. channels.Select(channel =>
                channel.Position is { } at && double.IsFinite(at.X + at.Y + at.Z) ? channel.Position : null
            ),
        ];
        if (given.OfType<Position>().Distinct().Count() >= Math.Max(given.Length / 2.0, 2))
        {
            return Flattened(given);
        }

        var around = channels.Select((_, index) => Math.SinCos(Math.Tau * index / channels.Count));
        return new(LayoutKind.Circle, [.. around.Select(at => new Point(at.Sin, at.Cos))]);
    }

    public bool Has(int channel) => double.IsFinite(Points[channel].X);

    public LayoutArea Fit(Svg svg, double rightMargin)
    {
        var width = svg.Width - rightMargin;
        var height = svg.Height;
        if (Kind == LayoutKind.Positions)
        {
            var across = Scale.Extent(Points.Select(point => point.X)).High;
            var up = Scale.Extent(Points.Select(point => point.Y)).High;
            return new LayoutArea(
                svg,
                this,
                new Point(width / 2 + 4, height / 2.0),
                Math.Min((width / 2 - 20) / across, (height / 2.0 - 22) / up),
                width
            );
        }

        var radius = Math.Min(width, height) / 2.0 / (Kind == LayoutKind.Scalp ? 1.12 : 1.22);
        var centre = new Point(width / 2, height / 2.0 + (Kind == LayoutKind.Scalp ? 0.05 * radius : 0));
        return new LayoutArea(svg, this, centre, radius, Math.Min(width, centre.X + 1.15 * radius));
    }

    /// <summary>The two coordinates along which the positions spread most, at one scale.</summary>
    private static ElectrodeLayout Flattened(Position?[] positions)
    {
        var extents = Enumerable
            .Range(0, 3)
            .Select(axis => Scale.Extent(positions.OfType<Position>().Select(at => Coordinate(at, axis))))
            .ToArray();
        int[] axes =
        [
            .. Enumerable.Range(0, 3).OrderByDescending(axis => extents[axis].High - extents[axis].Low).Take(2).Order(),
        ];
        var size = extents.Max(extent => extent.High - extent.Low);
        return new(
            LayoutKind.Positions,
            [
                .. positions.Select(position =>
                    position is { } at ? new Point(Centred(at, axes[0]), Centred(at, axes[1])) : Nowhere
                ),
            ],
            string.Concat(axes.Select(axis => "xyz"[axis]))
        );

        double Centred(Position at, int axis) =>
            (2 * Coordinate(at, axis) - extents[axis].Low - extents[axis].High) / size;
    }

    private static double Coordinate(Position at, int axis) =>
        axis switch
        {
            0 => at.X,
            1 => at.Y,
            _ => at.Z,
        };
}
