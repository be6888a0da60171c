using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Polyad.Numerics.Statistics;
using Polyad.Reports.Pages;

namespace Polyad.Reports.Tests;

public class PageTests
{
    private const string Hostile = "<script>console.error(1)</script><img src=x>&\"'\u0001";

    [Fact]
    public void UsersTextStaysTextAndThePageLoadsCleanly()
    {
        var html = Gallery.Html(Gallery.Report(value => value, Hostile));
        ReportCheck.HasSoundFigures(html);
        Assert.Equal(2, html.Split("<script").Length);
        Assert.DoesNotContain("<img", html);
        Assert.Contains("<h1>&lt;script&gt;console.error(1)&lt;/script&gt;", ReportCheck.LoadsCleanly(html));
    }

    [Fact]
    public void TheBrowserCheckNoticesARequest()
    {
        Prerequisite.Program("chromium", "chromium-browser", "google-chrome");
        var html = Gallery
            .Html(new Report(""))
            .Replace("<main>", "<main><img src=\"absent.png\">", StringComparison.Ordinal);
        Assert.Contains("CONSOLE", Assert.ThrowsAny<Exception>(() => ReportCheck.LoadsCleanly(html)).Message);
    }

    [Fact]
    public void ThePageIsTheSameInAnyLocale()
    {
        var expected = Gallery.Html(Gallery.Report(value => -1234.5 * value, "a"));
        var before = CultureInfo.CurrentCulture;
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        foreign.NumberFormat.NumberDecimalSeparator = ",";
        foreign.NumberFormat.NegativeSign = "~";
        CultureInfo.CurrentCulture = foreign;
        try
        {
            Assert.Equal(expected, Gallery.Html(Gallery.Report(value => -1234.5 * value, "a")));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void TwoHundredSubjectsWithTenComponentsEachStayUnderTwentyMegabytes()
    {
        var report = new Report("Large");
        var random = new SeededRandom(1);
        var seconds = Gallery.Steps(1500, 0, 1);
        var course = new Series("", seconds, [.. seconds.Select(_ => random.NextDouble())]);
        var section = report.Section("Subjects");
        for (var panel = 0; panel < 2000; panel++)
        {
            section.Panel(
                "Subject",
                "",
                new LinePlot("Time course", Axis.Time, Axis.Loading, course) { Width = FigureWidth.Full }
            );
        }

        var html = Gallery.Html(report);
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1, 20_000_000);
        Assert.DoesNotContain("left out", html);
    }

    [Fact]
    public void PlottedNumbersAreGatheredWholeIntoTablesWithSafeNames()
    {
        var report = new Report("");
        var section = report
            .Section("Networks")
            .Table(new Table(["a"], Enumerable.Range(0, 1000).Select(row => new object?[] { row })) { Name = "long" });
        foreach (var (name, unit) in new[] { ("One", "Hz"), ("Two", "Hz"), ("Three", "rad/s") })
        {
            section.Panel(
                name,
                "",
                new LinePlot(
                    "Spectrum",
                    new Axis("../Frequency", unit),
                    Axis.Loading,
                    new Series("s", [1, 2], [0.5, 0.25])
                )
            );
        }

        var tables = report.DataTables();
        Assert.Equal(
            ["long", "plot-loading-by-frequency", "plot-loading-by-frequency_2"],
            tables.Select(table => table.Name)
        );
        Assert.Equal([1000, 4, 2], tables.Select(table => table.Rows.Count()));
        Assert.Equal(
            ["section", "panel", "figure", "series", "../Frequency (Hz)", "Loading (a.u.)"],
            tables[1].Columns
        );
        Assert.Equal(["Networks", "Two", "Spectrum", "s", 2.0, 0.25], tables[1].Rows.Last());
        Assert.Contains("tables/long.csv has all", Gallery.Html(report));
    }

    [Fact]
    public void ATableHasHeadingsInWordsAlignedDecimalsAndNoEmptyColumn()
    {
        var report = new Report("");
        object?[][] rows =
        [
            [0.5, null, 1e-7, 4.0],
            [0.04321, double.NaN, 0.5, 10.5],
        ];
        report.Section("").Table(new Table(["within_r_sd", "unused", "p_value", "peak_hz"], rows) { Name = "rows" });
        var cells = Regex.Matches(Gallery.Html(report), "<t[hd] [^>]*>([^<]*)").Select(match => match.Groups[1].Value);
        Assert.Equal(["Within r SD", "p value", "Peak (Hz)", "0.500", "1e−7", "4.0", "0.043", "0.5", "10.5"], cells);
        Assert.Contains("unused", report.DataTables().Single().Columns);
    }

    [Fact]
    public void EveryFiguresRowsMatchItsColumns() =>
        Assert.All(Gallery.Report(value => value, "a").DataTables(), table =>
            Assert.Equal([table.Columns.Length], table.Rows.Select(row => row.Length).Distinct())
        );

    [Theory]
    [InlineData(0.123456, "0.123")]
    [InlineData(-12345.6, "−12346")]
    [InlineData(1.5e-26, "1.5e−26")]
    [InlineData(10, "10")]
    [InlineData(double.NaN, "–")]
    public void NumbersAreRoundedToThreeDigits(double value, string expected) =>
        Assert.Equal(expected, Words.Number(value));
}
