using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Reports.Pages;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Reports.Tests;

/// <summary>Every kind of figure, from values and a name of the caller's choosing.</summary>
internal static class Gallery
{
    public static readonly Channel[] Cap =
    [
        .. "Fp1 Fp2 F7 F3 Fz F4 F8 FC5 FC1 FC2 FC6 T7 C3 Cz C4 T8 CP5 CP1 CP2 CP6 P7 P3 Pz P4 P8 PO3 PO4 O1 Oz O2"
            .Split(' ')
            .Select(name => new Channel(name)),
    ];

    public static double[] Steps(int count, double first, double step) =>
        [.. Enumerable.Range(0, count).Select(index => first + index * step)];

    public static double[] Bump(string site) =>
        [
            .. Cap.Select(channel =>
                Math.Exp(4 * (ElectrodeSystem.Find(channel.Name)!.Value.Dot(ElectrodeSystem.Find(site)!.Value) - 1))
            ),
        ];

    public static Figure[] Figures(Func<double, double> value, string name)
    {
        var random = new SeededRandom(1);
        var hertz = Steps(46, 4, 0.2);
        var seconds = Steps(120_000, 0, 0.005);
        var peak = Map(hertz, f => Math.Exp(-(f - 10) * (f - 10)));
        Channel[] shafts =
        [
            .. Enumerable
                .Range(0, 32)
                .Select(i => new Channel($"{name}{i}", Position: new(20 + 4 * (i % 8), 15 * (i / 8) + i % 8, i / 8))),
        ];
        Channel[] unplaced = [.. shafts.Select(channel => channel with { Position = null })];
        var focus = Map(Steps(32, 0, 1), i => Math.Exp(-(i - 12) * (i - 12) / 4));
        Link[] links =
        [
            new(1, 12, value(1)),
            new(12, 20, value(0.5)),
            new(12, 27, value(-0.7)),
            new(3, 20, value(0.2)),
        ];
        string[] names = [name, "rest", "right hand"];
        var power = new Axis("Power", "µV²/Hz");
        return
        [
            new ChannelMap(name, Cap, Map(Bump("O1"), x => x)),
            new LinePlot(
                "Spectrum",
                Axis.Frequency,
                power,
                new(name, hertz, peak) { Low = [.. peak.Select(x => 0.8 * x)], High = [.. peak.Select(x => 1.2 * x)] },
                new("rest", hertz, Map(hertz, f => 2 / f)) { Style = SeriesStyle.Dashed }
            )
            {
                Marks = [new(10, name)],
                Shaded = [new(5, 7, "theta")],
            },
            new LinePlot(
                "Logarithms",
                Axis.Frequency with
                {
                    Log = true,
                },
                power with
                {
                    Log = true,
                },
                new Series("", Steps(500, 0, 0.1), Map(Steps(500, 0, 0.1), f => 1 / f))
            ),
            new LinePlot(
                "Long",
                Axis.Time,
                Axis.Loading,
                new Series(name, seconds, Map(seconds, t => 2 + Math.Sin(t / 20) + 0.2 * random.NextNormal()))
            )
            {
                Width = FigureWidth.Full,
                Caption = name,
            },
            new ChannelMap("Signed", Cap, Map([.. Bump("C3").Zip(Bump("F4"), (a, b) => a - b)], x => x)),
            new ChannelMap("Depth", shafts, focus),
            new ChannelMap("Unknown", unplaced, focus),
            new ChannelGraph("Scalp", Cap, links),
            new ChannelGraph("Positions", shafts, links) { Colour = 1 },
            new ChannelGraph("Circle", unplaced, links) { Colour = 2 },
            new BarPlot(
                "Bars",
                name,
                names,
                power,
                new(name, Map([1, 2, 3], x => x)) { Low = Map([0.5, 1, 2], x => x), High = Map([2, 3, 4], x => x) },
                new("b", Map([2, -1, 1], x => x))
            )
            {
                Levels = [new(value(2.5), name)],
            },
            new SpreadPlot(
                "Spread",
                "Class",
                names,
                power,
                new Samples(name, [.. names.Select((_, i) => Map(new double[40], _ => i + random.NextNormal()))])
            ),
            new Histogram("Null", power, Map(new double[500], _ => random.NextNormal()))
            {
                Marks = [new(value(4), name)],
            },
            new HeatMap(
                "Spectrogram",
                new(Axis.Time, Steps(900, 0, 0.1)),
                new(Axis.Frequency, hertz),
                power,
                Matrix.Create(46, 900, (row, column) => peak[row] * (1 + Math.Sin(column / 40.0)))
            )
            {
                Marks = [new(30, name)],
                Width = FigureWidth.TwoThirds,
            },
            new HeatMap(
                "Confusion",
                new("Predicted", names),
                new("True", names),
                new Axis("Trials"),
                Matrix.Create(3, 3, (row, column) => value(row == column ? 20 : row))
            ),
            new LinePlot(
                "Points",
                new Axis("Rank"),
                power,
                Series.Indexed(name, Map([1, 3, 4, 4.2], x => x), 1) with
                {
                    Style = SeriesStyle.LineAndPoints,
                    Low = Map([0.5, 2, 3, 4], x => x),
                    High = Map([2, 4, 5, 5], x => x),
                }
            )
            {
                Width = FigureWidth.Half,
            },
            new StackedLines(
                "Lanes",
                Axis.Frequency,
                power,
                new(name, hertz, peak),
                new("rest", hertz, Map(hertz, f => 2 / f))
            ),
            new Timeline(
                "States",
                Axis.Time,
                new Lane(name, new(-1, value(0.1), name), new(value(0.1), 1, "State 2"))
                {
                    Uncertain = [new(value(0.05), value(0.2))],
                }
            ),
        ];

        double[] Map(double[] values, Func<double, double> formula) => [.. values.Select(x => value(formula(x)))];
    }

    public static Report Report(Func<double, double> value, string name)
    {
        var report = new Report(name)
        {
            Subtitle = name,
            Methods = name,
            Settings = name,
            Footer = name,
        };
        report.Findings.Add(name);
        report.Facts.AddRange([new(name, name), new("Fit", "0.61")]);
        report.Warnings.Add(name);
        report.Citations.Add(name);
        report
            .Section(name, name)
            .Panel(name, name, Figures(value, name))
            .Code(name)
            .Table(
                new Table(
                    [name, "fit", "flag"],
                    [
                        [name, value(0.123456), true],
                        ["b", 12, null],
                    ]
                )
                {
                    Name = "fits",
                    Caption = name,
                }
            );
        return report;
    }

    public static string Html(Report report)
    {
        using var stream = new MemoryStream();
        report.WriteHtml(stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }
}
