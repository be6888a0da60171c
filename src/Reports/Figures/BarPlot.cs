using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <param name="Values">One for each category.</param>
internal sealed record Bars(string Label, double[] Values)
{
    /// <summary>With <see cref="High"/>: whiskers.</summary>
    public double[]? Low { get; init; }

    public double[]? High { get; init; }

    /// <summary>For each bar an index into the palette, negative for grey; by default the set's own place.</summary>
    public int[]? Colours { get; init; }
}

/// <summary>Bars from zero for named things; several sets stand side by side.</summary>
/// <param name="Category">What the names are, such as "Subject".</param>
internal sealed record BarPlot(string Title, string Category, string[] Names, Axis Y, params Bars[] Sets)
    : Figure(Title)
{
    public BarPlot(string title, string category, string[] names, Axis y, double[] values)
        : this(title, category, names, y, new Bars("", values)) { }

    public Mark[] Levels { get; init; } = [];

    public override Table Data() =>
        new(
            ["series", Category, Y.Text(), "low", "high"],
            Sets.SelectMany(set =>
                Names.Select(
                    (name, index) =>
                        new object?[] { set.Label, name, set.Values[index], set.Low?[index], set.High?[index] }
                )
            )
        )
        {
            Name = $"{Y.Label} by {Category}",
        };

    public override void Draw(Svg svg)
    {
        if (!Sets.Any(set => set.Values.Any(double.IsFinite)))
        {
            svg.Notice("No values to plot");
            return;
        }

        var values = Sets.SelectMany(set => set.Values.Concat(set.Low ?? []).Concat(set.High ?? []))
            .Concat(Levels.Select(level => level.At));
        var legend = Sets.Where(_ => Sets.Length > 1)
            .Select((set, index) => new LegendEntry(set.Label, Palette.Colour(index)));
        var frame = new Frame(svg, new Scale(Category, Names), new Scale(Y, values.Append(0)), legend);
        var width = Math.Min(0.8 * (frame.X(1) - frame.X(0)) / Sets.Length, 44);
        var floor = Y.Log ? frame.Bottom : Inside(0);
        var whiskers = new PathData();
        foreach (var (place, set) in Sets.Index())
        {
            foreach (var sameColour in Enumerable.Range(0, Names.Length).GroupBy(index => set.Colours?[index] ?? place))
            {
                var bars = new PathData();
                foreach (var index in sameColour)
                {
                    var left = frame.X(index) + width * (place - Sets.Length / 2.0);
                    bars.Rectangle(left, floor, left + Math.Max(width, 0.5), Inside(set.Values[index]));
                    frame.Whisker(
                        whiskers,
                        left + width / 2,
                        set.Low?[index] ?? double.NaN,
                        set.High?[index] ?? double.NaN
                    );
                }

                svg.Fill(bars, Palette.Colour(sameColour.Key), 0.88);
            }
        }

        frame.Clip(() => svg.Stroke(whiskers, Palette.Ink));
        frame.Rule([], Levels);
        if (Sets is [var only] && frame.X(1) - frame.X(0) < Frame.NameSpacing)
        {
            NameTallest(svg, frame, only.Values);
        }

        double Inside(double value) => Math.Clamp(frame.Y(value), frame.Top, frame.Bottom);
    }

    /// <summary>The axis has no room for every name, so the bars that matter most get theirs.</summary>
    private void NameTallest(Svg svg, Frame frame, double[] values)
    {
        var labels = new Labels(svg);
        var tallest = Enumerable
            .Range(0, values.Length)
            .Where(index => Math.Abs(values[index]) > 0)
            .OrderByDescending(index => Math.Abs(values[index]));
        foreach (var index in tallest.Take(4))
        {
            labels.Add(
                new Point(frame.X(index), Math.Max(frame.Y(Math.Max(values[index], 0)) - 7, 6)),
                Svg.Shorten(Names[index], 64)
            );
        }
    }
}
