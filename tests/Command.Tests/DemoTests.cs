using Polyad.Analyses.Catalog;

namespace Polyad.Command.Tests;

public class DemoTests
{
    /// <summary>Their own classes run these demos, and check the same of them.</summary>
    private static readonly string[] RunElsewhere = ["cohort", "decode"];

    public static TheoryData<string> Analyses =>
        [.. AnalysisCatalog.All.Select(analysis => analysis.Name).Except(RunElsewhere)];

    [Theory]
    [MemberData(nameof(Analyses))]
    public void EachDemoEndsInAReportThatLoadsCleanly(string analysis)
    {
        using var folder = new ScratchFolder();
        DemoCheck.EndedWell(PolyadProcess.Run("demo", analysis, "--out", folder.Root), analysis, folder);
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
