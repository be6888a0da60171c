using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <summary>How many values fall in each of some equal bins.</summary>
internal sealed record Histogram(string Title, Axis X, double[] Values) : Figure(Title)
{
    private const int FewestBins = 8;
    private const int MostBins = 40;

    /// <summary>What is counted.</summary>
    public string Counted { get; init; } = "Count";

    /// <summary>Vertical lines, which the axis always includes: an observed value against its null, say.</summary>
    public Mark[] Marks { get; init; } = [];

    public override Table Data() =>
        new([$"{X.Text()} from", "to", Counted], Bins().Select(bin => new object?[] { bin.From, bin.To, bin.Count }))
        {
            Name = $"{X.Label} histogram",
        };

    public override void Draw(Svg svg)
    {
        if (!Values.Any(double.IsFinite))
        {
            svg.Notice("No values to plot");
            return;
        }

        var bins = Bins();
        var x = new Scale(X, [bins[0].From, bins[^1].To, .. Marks.Select(mark => mark.At)]);
        var frame = new Frame(
            svg,
            x,
            new Scale(new Axis(Counted), [0, 2, .. bins.Select(bin => (double)bin.Count)]),
            []
        );
        var bars = new PathData();
        foreach (var (from, to, count) in bins.Where(bin => bin.Count > 0))
        {
            bars.Rectangle(frame.X(from), frame.Bottom, Math.Max(frame.X(to) - 0.8, frame.X(from) + 1), frame.Y(count));
        }

        svg.Fill(bars, Palette.Colour(0), 0.8);
        frame.Rule(Marks, []);
    }

    private (double From, double To, int Count)[] Bins()
    {
        var range = new Scale(X, Values, padded: false);
        var riceRule = (int)Math.Ceiling(2 * Math.Cbrt(Values.Length));
        var counts = new int[Math.Clamp(riceRule, FewestBins, MostBins)];
        foreach (var fraction in Values.Select(range.Fraction).Where(fraction => fraction is >= 0 and <= 1))
        {
            counts[Math.Min((int)(fraction * counts.Length), counts.Length - 1)]++;
        }

        return
        [
            .. counts.Select(
                (count, bin) =>
                    (range.ValueAt((double)bin / counts.Length), range.ValueAt((bin + 1.0) / counts.Length), count)
            ),
        ];
    }
}
