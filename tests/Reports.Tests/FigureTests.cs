using System.Buffers.Binary;
using System.IO.Compression;
using System.Xml.Linq;
using Polyad.Numerics;
using Polyad.Reports.Drawing;
using Polyad.Signals.Recordings;

namespace Polyad.Reports.Tests;

public class FigureTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, -7)]
    [InlineData(1e-26, 0)]
    [InlineData(-1e26, 0)]
    [InlineData(1e-12, 1)]
    [InlineData(1e-310, 0)]
    [InlineData(1e305, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    public void NoValuesPutNaNIntoAFigure(double scale, double offset) =>
        Assert.All(Gallery.Figures(value => scale * value + offset, "a"), figure =>
        {
            var drawn = Draw(figure);
            drawn.Descendants("image").Remove();
            Assert.True(drawn.HasElements);
            Assert.DoesNotMatch(
                "NaN|Infinity|∞|>–<",
                figure is HeatMap ? drawn.ToString().Replace(">–<", "", StringComparison.Ordinal) : drawn.ToString()
            );
        });

    [Fact]
    public void TinyValuesGetAPowerOfTenInTheAxisTitle() =>
        Assert.Contains(
            "Power (×10⁻²⁶ µV²)",
            Texts(new LinePlot("", Axis.Time, new Axis("Power", "µV²"), new Series("", [0, 1], [1e-26, 3e-26])))
        );

    [Theory]
    [InlineData(0.0, 1.0, false, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(1.0, 3.0, false, "1 2 3")]
    [InlineData(-0.5, 0.25, false, "−0.4 −0.2 0 0.2")]
    [InlineData(0.01, 100.0, true, "0.01 0.1 1 10 100")]
    [InlineData(1e-27, 1e-25, true, "10⁻²⁷ 10⁻²⁶ 10⁻²⁵")]
    public void TicksAreRoundValues(double low, double high, bool log, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                new Scale(new Axis("") { Log = log }, [low, high], padded: false)
                    .Ticks(240, 40)
                    .Select(tick => tick.Label)
            )
        );

    [Fact]
    public void EvenAShortAxisHasTwoTicks() =>
        Assert.All(Gallery.Steps(100, 0.101, 0.01), reach =>
            Assert.True(new Scale(Axis.Loading, [-reach, reach], padded: false).Ticks(60, 36).Length >= 2)
        );

    [Fact]
    public void ThinningKeepsEveryPeakAndGap()
    {
        var values = new double[120_000];
        values[777] = 5;
        values[90_001] = -5;
        values.AsSpan(30_000, 2000).Fill(double.NaN);
        int[] kept = [.. Thinning.Extremes(values, index => index / 400.0)];
        Assert.Subset(kept.ToHashSet(), new HashSet<int> { 0, 777, 90_001, 119_999 });
        Assert.Contains(kept, index => double.IsNaN(values[index]));
        Assert.InRange(kept.Length, 300, 602);
        Assert.Equal(kept.Order(), kept);
    }

    [Fact]
    public void APathIsWrittenInStepsThatDoNotDrift() =>
        Assert.Equal(
            "m1 2 .5-1.2 10 0m-1.5-.8",
            new PathData().Move(1, 2).Line(1.54, 0.8).Line(11.54, 0.8).Line(double.NaN, 0).Line(10, 0).ToString()
        );

    [Fact]
    public void AHeatMapsPixelsAreItsCellsWithNumericRowsRunningUpwards()
    {
        var values = new Matrix(2, 3, [0, 1, 2, 4, double.NaN, 2]);
        Assert.Equal(
            [
                [254, 255, 127],
                [0, 64, 127],
            ],
            Pixels(new HeatMap("", new(Axis.Time, [0, 1, 2]), new(Axis.Frequency, [4, 8]), Axis.Loading, values))
        );
        Assert.Equal(
            [
                [0, 64, 127],
                [254, 255, 127],
            ],
            Pixels(new HeatMap("", new(Axis.Time, [0, 1, 2]), new("", ["a", "b"]), Axis.Loading, values))
        );
    }

    [Fact]
    public void UnevenCellsCoverTheirOwnShareOfTheAxis()
    {
        // The cells end at -0.5, 0.5, 5.5 and 14.5.
        var row = Pixels(
            new HeatMap("", new(Axis.Time, [0, 1, 10]), new("", ["a"]), Axis.Loading, new Matrix(1, 3, [0, 1, 2]))
        )[0];
        Assert.Equal(5.0 / 15, (double)row.Count(level => level == 127) / row.Length, 0.01);
    }

    [Theory]
    [InlineData("O1", -1, -1)]
    [InlineData("F4", 1, 1)]
    public void AScalpMapPeaksAtItsElectrodeWithTheNoseUp(string site, int right, int front)
    {
        var map = new ChannelMap("", Gallery.Cap, Gallery.Bump(site));
        var pixels = Pixels(map);
        var (row, column) = Math.DivRem(
            pixels.SelectMany(line => line).Index().MaxBy(pixel => pixel.Item).Index,
            pixels.Length
        );
        Assert.Equal((right, front), (Math.Sign(column - pixels.Length / 2), Math.Sign(pixels.Length / 2 - row)));
        Assert.Contains(site, Texts(map));
    }

    [Fact]
    public void ChannelsOffTheScalpAreMarkersAtTheirPositionsOrElseBars()
    {
        Channel[] contacts =
        [
            .. Enumerable
                .Range(1, 6)
                .Select(contact => new Channel($"LA{contact}", Position: new Position(contact, 0, contact % 2))),
        ];
        double[] values = [1, 2, 3, 4, 5, 6];
        Assert.Equal(6, Draw(new ChannelMap("", contacts, values)).Descendants("circle").Count());
        Assert.Contains(
            "Channel",
            Texts(new ChannelMap("", [.. contacts.Select(channel => channel with { Position = null })], values))
        );
    }

    [Fact]
    public void AHistogramCountsEveryFiniteValue() =>
        Assert.Equal(3, new Histogram("", Axis.Time, [0, 0.5, double.NaN, 7]).Data().Rows.Sum(row => (int)row[2]!));

    private static XElement Draw(Figure figure)
    {
        var svg = new Svg(340, figure.Height, "clip");
        figure.Draw(svg);
        return XElement.Parse(svg.ToMarkup(""));
    }

    private static IEnumerable<string> Texts(Figure figure) =>
        Draw(figure).Descendants("text").Select(text => text.Value);

    /// <summary>The rows of the figure's first picture, as indices into its palette.</summary>
    private static byte[][] Pixels(Figure figure)
    {
        var png = Convert.FromBase64String(
            Draw(figure).Descendants("image").First().Attribute("href")!.Value.Split(',')[1]
        );
        using var rows = new MemoryStream();
        using var deflated = new ZLibStream(
            new MemoryStream(png[(png.AsSpan().IndexOf("IDAT"u8) + 4)..]),
            CompressionMode.Decompress
        );
        deflated.CopyTo(rows);
        return
        [
            .. rows.ToArray().Chunk(1 + BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16))).Select(row => row[1..]),
        ];
    }
}
