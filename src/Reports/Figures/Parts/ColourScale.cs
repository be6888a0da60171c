using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <summary>Values as colours whose lightness is monotone on each side of zero. Level 255 is a missing value.</summary>
internal sealed class ColourScale
{
    public const int Levels = 255;

    /// <summary>The middle anchor of <see cref="BlueToRed"/>.</summary>
    private const int White = 4;

    /// <summary>On colours of less luma, out of 255, text is white.</summary>
    private const int DarkLuma = 140;
    private const double TickSpacing = 36;

    private static readonly int[] Viridis =
    [
        0x440154,
        0x472d7b,
        0x3b528b,
        0x2c728e,
        0x21918c,
        0x28ae80,
        0x5ec962,
        0xaddc30,
        0xfde725,
    ];
    private static readonly int[] BlueToRed =
    [
        0x134b87,
        0x3783bb,
        0x87beda,
        0xd1e5f0,
        0xf9f8f6,
        0xfddbc7,
        0xef9979,
        0xcb4a42,
        0x8a0b25,
    ];

    private readonly int[] anchors;

    /// <param name="fromWhite">
    /// Values of one sign use one half of the scale that mixed signs get, for maps with marks drawn on them.
    /// </param>
    public ColourScale(Axis axis, IEnumerable<double> values, bool fromWhite = false)
    {
        var (low, high) = Scale.Extent(values, axis.Log);
        var signed = (axis.Min ?? low) < 0 && (axis.Max ?? high) > 0;
        var reach = Math.Max(-low, high);
        if (signed)
        {
            (low, high) = (-reach, reach);
        }
        else if (fromWhite && !axis.Log)
        {
            low = Math.Min(low, 0);
            high = Math.Max(high, 0);
        }

        anchors = (signed, fromWhite) switch
        {
            (true, _) => BlueToRed,
            (_, false) => Viridis,
            _ when low < 0 => BlueToRed[..(White + 1)],
            _ => BlueToRed[White..],
        };
        Range = new Scale(axis, [low, high], padded: false);
    }

    public Scale Range { get; }

    public byte Level(double value) =>
        double.IsFinite(Range.Fraction(value))
            ? (byte)Math.Round(Math.Clamp(Range.Fraction(value), 0, 1) * (Levels - 1))
            : (byte)Levels;

    public string Colour(double value) => "#" + Convert.ToHexStringLower(Rgb(Level(value)));

    public bool IsDark(double value)
    {
        var rgb = Rgb(Level(value));
        var luma = 0.3 * rgb[0] + 0.59 * rgb[1] + 0.11 * rgb[2];
        return luma < DarkLuma;
    }

    public byte[] Png(int width, int height, byte[] levels) =>
        IndexedPng.Encode(width, height, levels, [.. Enumerable.Range(0, Levels + 1).SelectMany(Rgb)]);

    /// <summary>The room that <see cref="DrawBar"/> takes at the right of a figure.</summary>
    public double BarWidth(double height) =>
        46 + Range.Ticks(height, TickSpacing).Max(tick => Svg.TextWidth(tick.Label));

    public void DrawBar(Svg svg, double left, double top, double bottom)
    {
        const int Steps = 32;
        var x = left + 10;
        var ticks = Range.Ticks(bottom - top, TickSpacing);
        var palette = Enumerable
            .Range(0, Steps)
            .SelectMany(step => Rgb((Levels - 1) * (Steps - 1 - step) / (Steps - 1)));
        svg.Image(
            x,
            top,
            10,
            bottom - top,
            IndexedPng.Encode(1, Steps, [.. Enumerable.Range(0, Steps).Select(step => (byte)step)], [.. palette]),
            smooth: true
        );
        svg.Stroke(new PathData().Rectangle(x, top, x + 10, bottom), Palette.Rule, 0.5);
        foreach (var tick in ticks)
        {
            svg.Text(x + 14, bottom - tick.Fraction * (bottom - top), tick.Label, Anchor.Start, Palette.Muted);
        }

        svg.Text(
            left + BarWidth(bottom - top) - 11,
            (top + bottom) / 2,
            Svg.Shorten(Range.Title, svg.Height - 20),
            angle: 90
        );
    }

    private byte[] Rgb(int level)
    {
        if (level == Levels)
        {
            return [0xd9, 0xdc, 0xe0];
        }

        var position = level * (anchors.Length - 1.0) / (Levels - 1);
        var below = Math.Min((int)position, anchors.Length - 2);
        return [Mix(16), Mix(8), Mix(0)];

        byte Mix(int shift)
        {
            var from = anchors[below] >> shift & 0xFF;
            var to = anchors[below + 1] >> shift & 0xFF;
            return (byte)Math.Round(double.Lerp(from, to, position - below));
        }
    }
}
