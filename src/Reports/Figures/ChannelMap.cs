using Polyad.Reports.Drawing;
using Polyad.Signals.Recordings;

namespace Polyad.Reports;

/// <summary>
/// A value for each channel: a scalp map where the names or positions are those of scalp electrodes, markers at other
/// positions, and bars where there are none.
/// </summary>
internal sealed record ChannelMap(string Title, IReadOnlyList<Channel> Channels, double[] Values) : Figure(Title)
{
    private const int ChannelsNamed = 3;
    private const int FewestForASurface = 8;

    public Axis Value { get; init; } = Axis.Loading;

    public override Table Data() =>
        new(
            ["Channel", Value.Text()],
            Channels.Select((channel, index) => new object?[] { channel.Name, Values[index] })
        )
        {
            Name = $"{Value.Label} by channel",
        };

    public override void Draw(Svg svg)
    {
        var layout = ElectrodeLayout.Of(Channels);
        int[] shown =
        [
            .. Enumerable.Range(0, Values.Length).Where(index => layout.Has(index) && double.IsFinite(Values[index])),
        ];
        if (layout.Kind == LayoutKind.Circle || shown.Length == 0)
        {
            new BarPlot(Title, "Channel", [.. Channels.Select(channel => channel.Name)], Value, Values).Draw(svg);
            return;
        }

        var colours = new ColourScale(Value, Values, fromWhite: true);
        var top = 0.15 * svg.Height;
        var bottom = 0.85 * svg.Height;
        var area = layout.Fit(svg, colours.BarWidth(bottom - top));
        int[] ascending = [.. shown.OrderBy(index => Math.Abs(Values[index]))];
        if (layout.Kind == LayoutKind.Scalp && shown.Length >= FewestForASurface)
        {
            DrawSurface(
                svg,
                area,
                colours,
                Surface([.. shown.Select(index => layout.Points[index])], [.. shown.Select(index => Values[index])])
            );
            area.DrawOutline();
            var dots = new PathData();
            Array.ForEach(shown, index => dots.Dot(area[index].X, area[index].Y));
            svg.Stroke(dots, Palette.Ink, 2, opacity: 0.6);
        }
        else
        {
            area.DrawOutline();
            foreach (var index in ascending)
            {
                var radius =
                    3 + 4 * Math.Abs(Values[index]) / Math.Max(Math.Abs(Values[ascending[^1]]), double.Epsilon);
                svg.Circle(
                    area[index].X,
                    area[index].Y,
                    radius,
                    colours.Colour(Values[index]),
                    Palette.Rule,
                    $"{Channels[index].Name}: {Words.Number(Values[index])}"
                );
            }
        }

        // A channel that only ties with unnamed ones would seem to stand out.
        var unnamed = ascending.Length > ChannelsNamed ? Math.Abs(Values[ascending[^(ChannelsNamed + 1)]]) : 0;
        area.Label(ascending.Reverse().TakeWhile(index => Math.Abs(Values[index]) > unnamed), Channels);
        colours.DrawBar(svg, area.Right, top, bottom);
        var unplaced = Enumerable.Range(0, Values.Length).Count(index => !layout.Has(index));
        svg.Text(
            svg.Width - 2,
            svg.Height - 8,
            unplaced > 0 ? $"{unplaced} not placed" : "",
            Anchor.End,
            Palette.Muted
        );
    }

    /// <summary>
    /// Points on the rim hold the values of the electrodes nearest them, as a spline left free overshoots beyond the
    /// last.
    /// </summary>
    private static ThinPlateSpline Surface(Point[] points, double[] values)
    {
        const int RimPoints = 16;
        Point[] rim =
        [
            .. Enumerable
                .Range(0, RimPoints)
                .Select(index => Math.SinCos(Math.Tau * index / RimPoints))
                .Select(at => new Point(1.1 * at.Cos, 1.1 * at.Sin)),
        ];
        var held = rim.Select(at =>
                points.Select(point => Math.Pow(double.Hypot(point.X - at.X, point.Y - at.Y), -4)).ToArray()
            )
            .Select(weights => weights.Zip(values, (weight, value) => weight * value).Sum() / weights.Sum());
        return new ThinPlateSpline([.. points, .. rim], [.. values, .. held]);
    }

    private static void DrawSurface(Svg svg, LayoutArea area, ColourScale colours, ThinPlateSpline surface)
    {
        var side = Math.Max((int)(56 * Math.Sqrt(svg.Detail)), 20);
        var levels = new byte[side * side];
        for (var pixel = 0; pixel < levels.Length; pixel++)
        {
            var x = (2.0 * (pixel % side) + 1) / side - 1;
            var y = 1 - (2.0 * (pixel / side) + 1) / side;
            levels[pixel] = x * x + y * y < 1 + 8.0 / side ? colours.Level(surface.At(x, y)) : (byte)0;
        }

        var centre = area.Centre;
        var radius = area.Radius;
        svg.Clip(new PathData().Ellipse(centre.X, centre.Y, radius, radius), () =>
            svg.Image(
                centre.X - radius,
                centre.Y - radius,
                2 * radius,
                2 * radius,
                colours.Png(side, side, levels),
                smooth: true
            )
        );
    }
}
