namespace Polyad.Reports.Pages;

internal static class ReportHtml
{
    public static void WriteHtml(this Report report, Stream stream) => HtmlPage.Write(report, stream);
}
