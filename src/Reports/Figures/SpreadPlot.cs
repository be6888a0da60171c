using MathNet.Numerics.Statistics;
using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <param name="Values">For each category its repeated values, such as one for each seed or fold.</param>
internal sealed record Samples(string Label, double[][] Values);

/// <summary>
/// Repeated values for named things: each as a pale point, with their mean and one standard deviation either side.
/// </summary>
internal sealed record SpreadPlot(string Title, string Category, string[] Names, Axis Y, params Samples[] Sets)
    : Figure(Title)
{
    private const int PointsInAFigure = 6000;

    public Mark[] Levels { get; init; } = [];

    public override Table Data() =>
        new(
            ["series", Category, Y.Text()],
            Sets.SelectMany(set =>
                Names.SelectMany(
                    (name, index) => set.Values[index].Select(value => new object?[] { set.Label, name, value })
                )
            )
        )
        {
            Name = $"{Y.Label} by {Category}",
        };

    public override void Draw(Svg svg)
    {
        double[] all = [.. Sets.SelectMany(set => set.Values).SelectMany(values => values).Where(double.IsFinite)];
        if (all.Length == 0)
        {
            svg.Notice("No values to plot");
            return;
        }

        var legend = Sets.Where(_ => Sets.Length > 1)
            .Select((set, index) => new LegendEntry(set.Label, Palette.Colour(index)));
        var frame = new Frame(
            svg,
            new Scale(Category, Names),
            new Scale(Y, all.Concat(Levels.Select(level => level.At))),
            legend
        );
        var width = Math.Min(0.8 * (frame.X(1) - frame.X(0)) / Sets.Length, 44);
        var stride = (int)Math.Ceiling(all.Length / (PointsInAFigure * svg.Detail));
        frame.Clip(() =>
        {
            foreach (var (place, set) in Sets.Index())
            {
                var points = new PathData();
                var means = new PathData();
                var whiskers = new PathData();
                for (var index = 0; index < Names.Length; index++)
                {
                    double[] values = [.. set.Values[index].Where(double.IsFinite)];
                    var centre = frame.X(index) + width * (place + 0.5 - Sets.Length / 2.0);
                    for (var point = 0; point < values.Length; point += stride)
                    {
                        var offset = 0.6 * width * (EvenSpread.At(point / stride, first: 0.5) - 0.5);
                        points.Dot(centre + offset, frame.Y(values[point]));
                    }

                    var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(values);
                    means.Dot(centre, frame.Y(mean));
                    frame.Whisker(whiskers, centre, mean - deviation, mean + deviation);
                }

                svg.Stroke(points, Palette.Colour(place), 3.5, opacity: 0.3);
                svg.Stroke(whiskers, Palette.Colour(place), 1.4);
                svg.Stroke(means, "#fff", Math.Clamp(width, 4, 9));
                svg.Stroke(means, Palette.Colour(place), Math.Clamp(width, 4, 9) - 1.5);
            }
        });
        frame.Rule([], Levels);
    }
}
