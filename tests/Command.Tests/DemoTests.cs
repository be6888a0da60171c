using Polyad.Analyses.Catalog;

namespace Polyad.Command.Tests;

public class DemoTests
{
    public static TheoryData<string> Analyses => [.. AnalysisCatalog.All.Select(analysis => analysis.Name)];

    [Theory]
    [MemberData(nameof(Analyses))]
    public void EachDemoEndsInAReportThatLoadsCleanly(string analysis)
    {
        using var folder = new ScratchFolder();
        Assert.Contains("report.html", PolyadProcess.Run("demo", analysis, "--out", folder.Root).Succeeded().Output);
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

    [Fact]
    public void ADemoKeepsAnEditedStudy()
    {
        using var folder = new ScratchFolder();
        var study = folder.Write("study.toml", "mine");
        PolyadProcess.Run("demo", "decompose", "--out", folder.Root).Refused("study.toml", "--overwrite");
        Assert.Equal("mine", File.ReadAllText(study));

        PolyadProcess.Run("demo", "decompose", "--out", folder.Root, "--overwrite").Succeeded();
        Assert.Contains("decompose", File.ReadAllText(study));
        Assert.Equal("mine", File.ReadAllText(folder["study.toml.kept-1"]));
    }
}
