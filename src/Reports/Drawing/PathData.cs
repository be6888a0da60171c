using System.Globalization;
using System.Text;

namespace Polyad.Reports.Drawing;

/// <summary>
/// An SVG path, rounded to a tenth of a pixel and written in short relative steps. A point that is not finite lifts the
/// pen.
/// </summary>
internal sealed class PathData
{
    private const double Reach = 1e5;

    private readonly StringBuilder text = new();
    private (long X, long Y) pen;
    private char command;
    private bool down;

    public bool IsEmpty => text.Length == 0;

    public PathData Move(double x, double y)
    {
        down = false;
        return Line(x, y);
    }

    public PathData Line(double x, double y)
    {
        if (!double.IsFinite(x + y))
        {
            down = false;
            return this;
        }

        var target = (X: Tenths(x), Y: Tenths(y));
        Write(down ? 'l' : 'm', target.X - pen.X, target.Y - pen.Y);
        pen = target;
        down = true;
        return this;
    }

    /// <summary>From the pen, drawn towards a point that it does not reach. All coordinates must be finite.</summary>
    public PathData Curve(double towardsX, double towardsY, double x, double y)
    {
        Write('q', Tenths(towardsX) - pen.X, Tenths(towardsY) - pen.Y, Tenths(x) - pen.X, Tenths(y) - pen.Y);
        pen = (Tenths(x), Tenths(y));
        return this;
    }

    /// <summary>A line of no length, which a round pen draws as a dot.</summary>
    public PathData Dot(double x, double y) => Move(x, y).Line(x, y);

    public PathData Rectangle(double x1, double y1, double x2, double y2) =>
        double.IsFinite(x1 + y1 + x2 + y2) ? Move(x1, y1).Line(x2, y1).Line(x2, y2).Line(x1, y2).Line(x1, y1) : this;

    public PathData Ellipse(double x, double y, double halfWidth, double halfHeight)
    {
        Move(x - halfWidth, y);
        var across = Tenths(halfWidth);
        var up = Tenths(halfHeight);
        Write('a', across, up, 0, 10, 0, 2 * across, 0);
        Write('a', across, up, 0, 10, 0, -2 * across, 0);
        return this;
    }

    public override string ToString() => text.ToString();

    private static long Tenths(double pixels) => (long)Math.Round(10 * Math.Clamp(pixels, -Reach, Reach));

    private void Write(char next, params ReadOnlySpan<long> tenths)
    {
        var separate = next == 'l' && command is 'l' or 'm';
        text.Append(separate ? "" : next.ToString());
        command = next;
        foreach (var value in tenths)
        {
            if (value < 0)
            {
                text.Append('-');
            }
            else if (separate)
            {
                text.Append(' ');
            }

            var (whole, tenth) = Math.DivRem(Math.Abs(value), 10);
            if (whole > 0 || tenth == 0)
            {
                text.Append(CultureInfo.InvariantCulture, $"{whole}");
            }

            if (tenth > 0)
            {
                text.Append('.').Append((char)('0' + tenth));
            }

            separate = true;
        }
    }
}
