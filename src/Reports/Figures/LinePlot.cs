using Polyad.Reports.Drawing;

namespace Polyad.Reports;

internal enum SeriesStyle
{
    Line,
    Dashed,

    /// <summary>Thin, pale and not in the legend: one of many, such as a subject behind the mean.</summary>
    Faint,
    Points,
    LineAndPoints,
}

/// <param name="Label">For the legend, which a lone series does without.</param>
internal sealed record Series(string Label, double[] X, double[] Y)
{
    public SeriesStyle Style { get; init; }

    /// <summary>With <see cref="High"/>: a band around a line, or whiskers on points.</summary>
    public double[]? Low { get; init; }

    public double[]? High { get; init; }

    /// <summary>An index into the palette, negative for grey; by default the series' own place.</summary>
    public int? Colour { get; init; }

    /// <summary>Values against first, first + 1, ...</summary>
    public static Series Indexed(string label, double[] y, int first = 0) =>
        new(label, [.. Enumerable.Range(first, y.Length).Select(x => (double)x)], y);
}

/// <summary>Lines or points against a numeric axis. A long line is thinned to the extremes of each pixel.</summary>
internal sealed record LinePlot(string Title, Axis X, Axis Y, params Series[] Series) : Figure(Title)
{
    private const int PointsInAFigure = 12_000;

    /// <summary>Vertical lines.</summary>
    public Mark[] Marks { get; init; } = [];

    /// <summary>Horizontal lines, which the axis always includes.</summary>
    public Mark[] Levels { get; init; } = [];

    public Stretch[] Shaded { get; init; } = [];

    /// <summary>Names that stand for the values 0, 1, ... of an axis.</summary>
    public string[]? XNames { get; init; }

    public string[]? YNames { get; init; }

    public override Table Data()
    {
        var spread = Series.Any(series => series.Low is not null);
        var rows = Series.SelectMany(series =>
            series.X.Select<double, object?[]>(
                (x, index) =>
                    spread
                        ? [series.Label, x, series.Y[index], series.Low?[index], series.High?[index]]
                        : [series.Label, x, series.Y[index]]
            )
        );
        string[] columns = ["series", X.Text(), Y.Text(), "low", "high"];
        return new Table(spread ? columns : columns[..3], rows) { Name = $"{Y.Label} by {X.Label}" };
    }

    public override void Draw(Svg svg)
    {
        if (!Series.Any(series => series.Y.Any(value => double.IsFinite(value) && (!Y.Log || value > 0))))
        {
            svg.Notice("No values to plot");
            return;
        }

        var heights = Series.SelectMany(series => series.Y.Concat(series.Low ?? []).Concat(series.High ?? []));
        var x = XNames is null
            ? new Scale(X, Series.SelectMany(series => series.X), Series.Any(HasPoints))
            : new Scale(X, XNames);
        var y = YNames is null ? new Scale(Y, heights.Concat(Levels.Select(level => level.At))) : new Scale(Y, YNames);
        var legend = Series
            .Index()
            .Where(entry => Series.Length > 1 && entry.Item.Style != SeriesStyle.Faint)
            .Select(entry => new LegendEntry(entry.Item.Label, ColourOf(entry.Index), IsDashed(entry.Index)));
        var frame = new Frame(svg, x, y, legend);
        frame.Shade(Shaded);
        var columns = Math.Max(
            svg.Detail * Math.Min(frame.Right - frame.Left, PointsInAFigure / 2.0 / Series.Length),
            8
        );
        var faintFirst = Enumerable.Range(0, Series.Length).OrderBy(index => Series[index].Style != SeriesStyle.Faint);
        frame.Clip(() =>
        {
            foreach (var index in faintFirst)
            {
                DrawSeries(svg, frame, index, point => x.Fraction(Series[index].X[point]) * columns);
            }
        });
        frame.Rule(Marks, Levels);
    }

    private static bool HasPoints(Series series) =>
        series.Style is SeriesStyle.Points or SeriesStyle.LineAndPoints || series.X.Length == 1;

    private string ColourOf(int index) =>
        Palette.Colour(Series[index].Colour ?? (Series[index].Style == SeriesStyle.Faint ? -1 : index));

    // Dashes tell the second round of the palette from the first.
    private bool IsDashed(int index) =>
        Series[index] is { Style: SeriesStyle.Dashed }
        || (
            Series[index] is { Colour: null, Style: not SeriesStyle.Faint }
            && index >= Palette.Count
            && Series.Length <= 2 * Palette.Count
        );

    private void DrawSeries(Svg svg, Frame frame, int index, Func<int, double> column)
    {
        var series = Series[index];
        var colour = ColourOf(index);
        if (!HasPoints(series) && series is { Low: { } low, High: { } high })
        {
            var band = new PathData();
            var upper = Edge(high);
            var lower = Edge(low).Reverse();
            upper
                .Concat(lower)
                .Where(point => double.IsFinite(point.X + point.Y))
                .ToList()
                .ForEach(point => band.Line(point.X, point.Y));
            svg.Fill(band, colour, 0.2);
        }

        if (series.Style != SeriesStyle.Points)
        {
            var line = new PathData();
            Edge(series.Y).ToList().ForEach(point => line.Line(point.X, point.Y));
            var faint = series.Style == SeriesStyle.Faint;
            var dense = series.X.Length > frame.Right - frame.Left;
            var hidesOthers = dense && Series.Length > 1 && YNames is null;
            var opacity = (faint, hidesOthers) switch
            {
                (true, _) => 0.45,
                (_, true) => 0.75,
                _ => 1,
            };
            svg.Stroke(line, colour, faint || dense ? 0.8 : 1.7, IsDashed(index), opacity);
        }

        if (HasPoints(series))
        {
            var dots = new PathData();
            var whiskers = new PathData();
            var taken = new HashSet<(double, double)>();
            for (var point = 0; point < series.X.Length; point++)
            {
                var atX = frame.X(series.X[point]);
                var atY = frame.Y(series.Y[point]);
                if (taken.Add((Math.Round(atX * svg.Detail / 2), Math.Round(atY * svg.Detail / 2))))
                {
                    dots.Dot(atX, atY);
                    frame.Whisker(whiskers, atX, series.Low?[point] ?? double.NaN, series.High?[point] ?? double.NaN);
                }
            }

            svg.Stroke(whiskers, colour, opacity: 0.7);
            svg.Stroke(
                dots,
                colour,
                series.X.Length > 60 ? 4 : 6,
                opacity: series.Style == SeriesStyle.Points ? 0.8 : 1
            );
        }

        IEnumerable<(double X, double Y)> Edge(double[] values) =>
            Thinning.Extremes(values, column).Select(point => (frame.X(series.X[point]), frame.Y(values[point])));
    }
}
