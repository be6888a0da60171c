using Polyad.Numerics.Statistics;
using Polyad.Reports;

namespace Polyad.Analyses.Sweeps;

/// <summary>Plots one score against a sweep's settings.</summary>
internal static class SweepPlots
{
    private const int MostSeries = 8;
    private const int MostCategories = 40;

    /// <summary>
    /// With two settings, the shorter is drawn as series where it can be. Otherwise each has a plot, pooled over the
    /// rest.
    /// </summary>
    /// <param name="settings">The axes other than the seed; or the seed, if there is no other.</param>
    public static IEnumerable<Figure> Of(string score, double[] values, SweepLabels[] settings, bool seeded)
    {
        var spread =
            seeded && !settings[0].Axis.IsSeed ? "Means over the seeds, with one standard deviation either side." : "";
        if (settings.Length == 1)
        {
            return [Plot(score, values, settings[0], null) with { Caption = spread }];
        }

        var series = settings
            .Where(axis => axis.Names.Length <= MostSeries)
            .OrderBy(axis => axis.Numbers() is not null)
            .ThenBy(axis => axis.Names.Length)
            .FirstOrDefault();
        if (settings.Length == 2 && series is not null)
        {
            var other = settings.First(axis => axis != series);
            return
            [
                Plot(score, values, other, series) with
                {
                    Caption = $"A colour for each {series.Title}. {spread}".Trim(),
                },
            ];
        }

        const string Pooled = "Means over all other settings and seeds, with one standard deviation either side.";
        return settings
            .Select(axis => Plot(score, values, axis, null))
            .Select(plot =>
                plot with
                {
                    Caption = Pooled,
                    Width = plot.Width == FigureWidth.Half && settings.Length == 3 ? FigureWidth.Third : plot.Width,
                }
            );
    }

    private static Figure Plot(string score, double[] values, SweepLabels across, SweepLabels? series)
    {
        var cells = Enumerable
            .Range(0, values.Length)
            .ToLookup(cell => (series?.PositionOf(cell) ?? 0, across.PositionOf(cell)));
        int[] positions = [.. Enumerable.Range(0, across.Names.Length)];
        var title = $"{score} by {across.Title}";
        var labels = series?.Headings() ?? [score];
        var numbers = across.Numbers();
        var width =
            positions.Length * labels.Length > (numbers is null ? 12 : MostCategories)
                ? FigureWidth.Full
                : FigureWidth.Half;
        if (numbers is null && positions.Length <= MostCategories)
        {
            double[][] ValuesOf(int set) =>
                [.. positions.Select(position => cells[(set, position)].Select(cell => values[cell]).ToArray())];
            Samples[] sets = [.. labels.Select((label, set) => new Samples(label, ValuesOf(set)))];
            return new SpreadPlot(title, across.Title, across.Names, new Axis(score), sets)
            {
                Width = width,
                Height = 300,
            };
        }

        var x = numbers ?? [.. positions.Select(position => (double)position)];
        int[] order = [.. positions.OrderBy(position => x[position])];
        double[] ascending = [.. order.Select(position => x[position])];
        var joined = order.Length > MostCategories ? SeriesStyle.Line : SeriesStyle.LineAndPoints;
        var style = numbers is null || across.Axis.IsSeed ? SeriesStyle.Points : joined;
        Spread[] SpreadsOf(int set) => [.. order.Select(position => Spread.Of(cells[(set, position)], values))];
        var lines = labels.Select((label, set) => Line(label, ascending, SpreadsOf(set), style));
        var axis = new Axis(across.Title, numbers is null ? "place in the list" : "") { Log = NeedsLog(ascending) };
        return new LinePlot(title, axis, new Axis(score), [.. lines]) { Width = width, Height = 300 };
    }

    private static Series Line(string label, double[] x, Spread[] spreads, SeriesStyle style)
    {
        var repeated = spreads.Any(spread => double.IsFinite(spread.Deviation));
        return new Series(label, x, [.. spreads.Select(spread => spread.Mean)])
        {
            Style = style,
            Low = repeated ? [.. spreads.Select(spread => spread.Mean - spread.Deviation)] : null,
            High = repeated ? [.. spreads.Select(spread => spread.Mean + spread.Deviation)] : null,
        };
    }

    /// <summary>Values such as 0.001, 0.01, 0.1 and 1 lie mostly in the first tenth of a linear axis.</summary>
    private static bool NeedsLog(double[] ascending) =>
        ascending is [> 0 and var least, _, .., var most]
        && most >= 100 * least
        && ascending.UpperMedian() <= 0.11 * most;
}
