namespace Polyad.Command.Tests;

internal static class DemoCheck
{
    /// <summary>It succeeded, its report loads cleanly, and its summary follows the published schema.</summary>
    public static void EndedWell(Ended demo, string analysis, ScratchFolder folder)
    {
        Assert.Contains("report.html", demo.Succeeded().Output);
        Assert.Equal(analysis, (string)TensorStudy.Summary(folder["results"])["analysis"]!);
        var report = File.ReadAllText(folder["results/report.html"]);
        ReportCheck.HasSoundFigures(report);
        ReportCheck.LoadsCleanly(report);
        Prerequisite.Python(
            "import sys, json, jsonschema; jsonschema.validate(*(json.load(open(path)) for path in sys.argv[1:]))",
            folder["results/summary.json"],
            Path.Combine(Prerequisite.Repository, "docs", "summary.schema.json")
        );
    }
}
