using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Polyad.Tests.Support;

/// <summary>What every report page must meet.</summary>
internal static partial class ReportCheck
{
    /// <summary>The page's figures, each of which must be well-formed XML, as a saved one has to be.</summary>
    public static XElement[] Figures(string html) =>
        [.. Svg().Matches(html).Select(match => XElement.Parse(match.Value))];

    /// <summary>The page has figures, none is empty, and none holds a value that is not a number.</summary>
    public static void HasSoundFigures(string html)
    {
        Assert.NotEmpty(Figures(html));
        Assert.DoesNotMatch("NaN|Infinity|∞|No values to plot", Picture().Replace(html, ""));
    }

    /// <summary>
    /// Chromium runs the page's script and logs nothing. The page's own policy turns any request into a logged error.
    /// </summary>
    /// <returns>The document as Chromium then has it.</returns>
    public static string LoadsCleanly(string html)
    {
        var chromium = Prerequisite.Program("chromium", "chromium-browser", "google-chrome");
        using var folder = new ScratchFolder();
        var (status, document, log) = Prerequisite.Run(
            chromium,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            $"--user-data-dir={folder["profile"]}",
            "--enable-logging=stderr",
            "--dump-dom",
            new Uri(folder.Write("report.html", html)).AbsoluteUri
        );
        Assert.True(status == 0, log);
        Assert.Contains("default-src 'none'", document);
        Assert.DoesNotContain(":CONSOLE", log);
        Assert.Equal(Figures(html).Length, document.Split("<button>Save SVG</button>").Length - 1);
        return document;
    }

    [GeneratedRegex("<svg .*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();

    [GeneratedRegex("base64,[^\"]*|sha256-[^']*")]
    private static partial Regex Picture();
}
