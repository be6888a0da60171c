using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <summary>
/// Lines that would hide each other, each in a named lane of its own from the top down. All lanes have one scale.
/// </summary>
internal sealed record StackedLines(string Title, Axis X, Axis Y, params Series[] Series) : Figure(Title)
{
    private const double LaneHeight = 0.92;

    public override Table Data() => new LinePlot(Title, X, Y, Series).Data();

    public override void Draw(Svg svg)
    {
        var (low, high) = Scale.Extent(Series.SelectMany(series => series.Y).Append(0));
        var gain = high > low ? LaneHeight / (high - low) : 0;
        var lanes = Series.Select(
            (series, index) =>
                series with
                {
                    Label = "",
                    Y = [.. series.Y.Select(value => Series.Length - index - 1 + gain * (value - low))],
                }
        );
        var range = Y with
        {
            Unit = $"{Words.Number(low, 2)} to {Words.Number(high, 2)} {Y.Unit}".TrimEnd(),
            Min = -0.1,
            Max = Series.Length,
        };
        new LinePlot(Title, X, range, [.. lanes])
        {
            YNames = [.. Series.Select(series => series.Label).Reverse()],
        }.Draw(svg);
    }
}
