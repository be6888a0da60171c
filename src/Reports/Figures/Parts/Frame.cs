using Polyad.Reports.Drawing;

namespace Polyad.Reports;

internal sealed record LegendEntry(string Label, string Colour, bool Dashed = false);

/// <summary>The plotting area of a figure with two axes. Making it draws the legend, the grid and the axes.</summary>
internal sealed class Frame
{
    /// <summary>The least distance between slanted names on the horizontal axis.</summary>
    public const double NameSpacing = 13;

    private const double RowHeight = 15;
    private const double SlantedLabelRoom = 70;
    private const int SlantDegrees = 60;
    private const double SlantSine = 0.87;
    private const double NumberSpacing = 42;

    private readonly Svg svg;
    private readonly Scale x;
    private readonly Scale y;

    /// <param name="rightMargin">Room for a colour bar.</param>
    public Frame(Svg svg, Scale x, Scale y, IEnumerable<LegendEntry> legend, double rightMargin = 14)
    {
        this.svg = svg;
        this.x = x;
        this.y = y;
        Top = 10 + DrawLegend([.. legend.Where(entry => entry.Label.Length > 0).Distinct()]);
        Right = svg.Width - rightMargin;

        var widestName = x.Names?.Select(Svg.TextWidth).DefaultIfEmpty().Max() ?? 0;
        var slanted = x.Names is not null && (widestName + 4) * x.Names.Length > Right - 50;
        var titleRoom = x.Title.Length > 0 ? 20 : 4;
        var labelRoom = slanted ? 12 + SlantSine * Math.Min(widestName, SlantedLabelRoom) : 19;
        Bottom = svg.Height - titleRoom - labelRoom;

        Tick[] yTicks =
        [
            .. y.Ticks(Bottom - Top, y.Names is null ? Math.Min((Bottom - Top) / 5, 28) : 12)
                .Select(tick => tick with { Label = Svg.Shorten(tick.Label, svg.Width / 4.0) }),
        ];
        Left =
            (y.Title.Length > 0 ? 26 : 10)
            + Math.Max(yTicks.Select(tick => Svg.TextWidth(tick.Label)).DefaultIfEmpty().Max(), 16);
        DrawY(yTicks);
        DrawX(slanted);
    }

    public double Left { get; }

    public double Right { get; }

    public double Top { get; }

    public double Bottom { get; }

    public double X(double value) => double.Lerp(Left, Right, x.Fraction(value));

    public double Y(double value) => double.Lerp(Bottom, Top, y.Fraction(value));

    /// <summary>Keeps a drawing inside the axes, with room for a marker that lies on one.</summary>
    public void Clip(Action draw) => svg.Clip(new PathData().Rectangle(Left - 4, Top - 4, Right + 4, Bottom + 4), draw);

    public void Whisker(PathData path, double atX, double low, double high)
    {
        if (double.IsFinite(Y(low) + Y(high)))
        {
            path.Move(atX, Y(low))
                .Line(atX, Y(high))
                .Move(atX - 2.5, Y(low))
                .Line(atX + 2.5, Y(low))
                .Move(atX - 2.5, Y(high))
                .Line(atX + 2.5, Y(high));
        }
    }

    public void Shade(IEnumerable<Stretch> stretches)
    {
        var labelledTo = double.NegativeInfinity;
        foreach (var stretch in stretches)
        {
            var from = Math.Clamp(X(stretch.From), Left, Right);
            var to = Math.Clamp(X(stretch.To), Left, Right);
            svg.Rectangle(from, Top, to, Bottom, Palette.Colour(stretch.Colour ?? -1), 0.14);
            var half = Svg.TextWidth(stretch.Label) / 2;
            if (to > from && (from + to) / 2 - half > labelledTo)
            {
                svg.Text((from + to) / 2, Top + 7, stretch.Label, colour: Palette.Muted);
                labelledTo = (from + to) / 2 + half + 3;
            }
        }
    }

    /// <summary>Dashed lines at values of x (marks) and of y (levels).</summary>
    public void Rule(IEnumerable<Mark> marks, IEnumerable<Mark> levels, string colour = Palette.Ink)
    {
        var row = 0;
        foreach (var mark in marks.Where(mark => x.Fraction(mark.At) is >= 0 and <= 1))
        {
            var at = X(mark.At);
            var leftward = X(mark.At) + Svg.TextWidth(mark.Label) + 4 > Right;
            svg.Line(at, Top, at, Bottom, colour, dashed: true);
            svg.Text(
                at + (leftward ? -4 : 4),
                Top + 6 + 12 * (row % 3),
                mark.Label,
                leftward ? Anchor.End : Anchor.Start,
                halo: true
            );
            row += mark.Label.Length > 0 ? 1 : 0;
        }

        foreach (var level in levels.Where(level => y.Fraction(level.At) is >= 0 and <= 1))
        {
            svg.Line(Left, Y(level.At), Right, Y(level.At), colour, dashed: true);
            svg.Text(Right - 2, Y(level.At) + (Y(level.At) < Top + 12 ? 8 : -8), level.Label, Anchor.End, halo: true);
        }
    }

    private void DrawY(Tick[] ticks)
    {
        var grid = new PathData();
        foreach (var tick in ticks)
        {
            var at = double.Lerp(Bottom, Top, tick.Fraction);
            svg.Text(Left - 6, at, tick.Label, Anchor.End, Palette.Muted);
            grid.Move(Left - 3, at).Line(Right, at);
        }

        svg.Stroke(grid, Palette.Grid);
        var title = Svg.Shorten(y.Title, svg.Height - 8);
        svg.Text(9, Math.Max((Top + Bottom) / 2, Svg.TextWidth(title) / 2 + 2), title, angle: 90);
    }

    private void DrawX(bool slanted)
    {
        var line = new PathData().Move(Left, Bottom).Line(Right, Bottom);
        var nameSpacing = slanted ? NameSpacing : 1;
        var spacing = x.Names is null ? Math.Max(NumberSpacing, 14 + WidestNumber()) : nameSpacing;
        double WidestNumber() => x.Ticks(Right - Left, NumberSpacing).Max(tick => Svg.TextWidth(tick.Label));

        foreach (var tick in x.Ticks(Right - Left, spacing))
        {
            var at = double.Lerp(Left, Right, tick.Fraction);
            line.Move(at, Bottom).Line(at, Bottom + 3);
            var label = slanted ? Svg.Shorten(tick.Label, SlantedLabelRoom) : tick.Label;
            svg.Text(
                at,
                Bottom + (slanted ? 7 : 11),
                label,
                slanted ? Anchor.End : Anchor.Middle,
                Palette.Muted,
                slanted ? SlantDegrees : 0
            );
        }

        svg.Stroke(line, Palette.Rule);
        svg.Text((Left + Right) / 2, svg.Height - 10, Svg.Shorten(x.Title, Right - Left + 20));
    }

    /// <summary>Returns its height. Past the palette's size the colours repeat, and a legend would mislead.</summary>
    private double DrawLegend(LegendEntry[] entries)
    {
        if (entries.Length == 0 || entries.Length > 2 * Palette.Count)
        {
            return 0;
        }

        var at = 8.0;
        var row = 0;
        foreach (var entry in entries)
        {
            var label = Svg.Shorten(entry.Label, svg.Width / 2.0);
            var width = 32 + Svg.TextWidth(label);
            if (at + width - 12 > svg.Width)
            {
                at = 8;
                row++;
            }

            var middle = 8 + row * RowHeight;
            svg.Line(at, middle, at + 13, middle, entry.Colour, entry.Dashed ? 2 : 3, entry.Dashed);
            svg.Text(at + 18, middle, label, Anchor.Start);
            at += width;
        }

        return (row + 1) * RowHeight;
    }
}
