using Polyad.Numerics;
using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <summary>One side of a heat map: its cells' ascending coordinates, evenly spaced or not, or their names.</summary>
internal sealed record Cells(Axis Axis, double[] Centres, string[]? Names = null)
{
    public Cells(string label, string[] names)
        : this(new Axis(label), [.. names.Select((_, index) => (double)index)], names) { }

    public object Label(int index) => Names is null ? Centres[index] : Names[index];
}

/// <summary>
/// A matrix as colours. Numeric rows run upwards and named rows downwards; a small named matrix also shows its numbers.
/// </summary>
/// <param name="Values">A row for each cell of Y, a column for each of X.</param>
internal sealed record HeatMap(string Title, Cells X, Cells Y, Axis Value, Matrix Values) : Figure(Title)
{
    public Mark[] Marks { get; init; } = [];

    public Mark[] Levels { get; init; } = [];

    public override Table Data() =>
        new(
            [Y.Axis.Text(), X.Axis.Text() + (X.Axis.Text() == Y.Axis.Text() ? " 2" : ""), Value.Text()],
            Enumerable
                .Range(0, Values.Rows)
                .SelectMany(row =>
                    Enumerable
                        .Range(0, Values.Columns)
                        .Select(column => new object?[] { Y.Label(row), X.Label(column), Values[row, column] })
                )
        )
        {
            Name = $"{Value.Label} by {Y.Axis.Label} and {X.Axis.Label}",
        };

    public override void Draw(Svg svg)
    {
        if (!Values.Values.Any(double.IsFinite))
        {
            svg.Notice("No values to plot");
            return;
        }

        var colours = new ColourScale(Value, Values.Values, fromWhite: X.Names is not null && Y.Names is not null);
        var x = ScaleOf(X);
        var y = ScaleOf(Y with { Names = Y.Names?.Reverse().ToArray() });
        var frame = new Frame(svg, x, y, [], colours.BarWidth(svg.Height - 50) + 2);
        var width = frame.Right - frame.Left;
        var height = frame.Bottom - frame.Top;
        var columns = Pixels(X, x, width * svg.Detail);
        var rows = Pixels(Y, y, height * svg.Detail);
        if (Y.Names is null)
        {
            Array.Reverse(rows);
        }

        byte[] levels = [.. rows.SelectMany(row => columns.Select(column => colours.Level(Mean(row, column))))];
        svg.Image(
            frame.Left,
            frame.Top,
            width,
            height,
            colours.Png(columns.Length, rows.Length, levels),
            smooth: false
        );
        colours.DrawBar(svg, frame.Right, frame.Top, frame.Bottom);
        frame.Rule(Marks, Levels, colours.IsDark(colours.Range.ValueAt(0.5)) ? "#fff" : Palette.Ink);
        if (X.Names is not null && Y.Names is not null && width / Values.Columns >= 30 && height / Values.Rows >= 14)
        {
            foreach (var (index, value) in Values.Values.Index())
            {
                var (row, column) = Math.DivRem(index, Values.Columns);
                svg.Text(
                    frame.X(column),
                    frame.Y(Values.Rows - 1 - row),
                    Words.Number(value, 2),
                    colour: colours.IsDark(value) ? "#fff" : null
                );
            }
        }
    }

    private static Scale ScaleOf(Cells cells)
    {
        if (cells.Names is not null)
        {
            return new Scale(cells.Axis.Label, cells.Names);
        }

        var centres = cells.Centres;
        double[] ends =
            centres.Length < 2 ? centres : [Beyond(centres[0], centres[1]), Beyond(centres[^1], centres[^2])];
        return new Scale(cells.Axis, ends, padded: false);

        double Beyond(double end, double inner) =>
            cells.Axis.Log ? end * Math.Sqrt(end / inner) : end + (end - inner) / 2;
    }

    /// <summary>For each pixel the cells that it shows: those whose centres lie in it, or else the nearest.</summary>
    private static Range[] Pixels(Cells cells, Scale scale, double room)
    {
        double[] places = [.. cells.Centres.Select(scale.Fraction)];
        var even = places.Index().All(place => Math.Abs(place.Item * places.Length - place.Index - 0.5) < 0.25);
        var pixels = new Range[even && places.Length <= room ? places.Length : Math.Max((int)room, 1)];
        for (int pixel = 0, next = 0; pixel < pixels.Length; pixel++)
        {
            var first = next;
            var middle = (pixel + 0.5) / pixels.Length;
            while (next < places.Length && !(places[next] * pixels.Length >= pixel + 1))
            {
                first += places[next++] < 0 ? 1 : 0;
            }

            var nearest =
                next == places.Length || (next > 0 && middle - places[next - 1] < places[next] - middle)
                    ? next - 1
                    : next;
            pixels[pixel] = next > first ? first..next : nearest..(nearest + 1);
        }

        return pixels;
    }

    private double Mean(Range rows, Range columns)
    {
        var sum = 0.0;
        var count = 0;
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            foreach (var value in Values.Row(row)[columns])
            {
                if (double.IsFinite(value))
                {
                    sum += value;
                    count++;
                }
            }
        }

        return sum / count;
    }
}
