using Polyad.Formats.Arrays;
using Polyad.Formats.Edf;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Command.Tests;

public sealed class CohortCommandTests : IDisposable
{
    private const string Study = """
        analysis = "cohort"
        [input]
        files = "{subject}.edf"
        [model]
        rank = 3
        shared = 2
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheDemoEndsInAReportThatSaysWhatWasRecovered()
    {
        var demo = PolyadProcess.Run("demo", "--out", folder.Root).Succeeded();
        Assert.Matches(@"recovered with a mean congruence of 0\.9\d", demo.Output);
        Assert.Matches(@"task: occipital alpha \(.*?\) is (3[5-9]|4[0-5])% lower in task than in rest", demo.Output);
        Assert.Contains("group: no component shows a significant effect", demo.Output);
        Assert.Matches(@"Across subjects, frontal theta \(.*?\) rises with loudness", demo.Output);
        DemoCheck.EndedWell(demo, "cohort", folder);
    }

    [Theory]
    [InlineData("model.rnak=3", "rnak", "rank")]
    [InlineData("input.files=*.bdf", "*.bdf", "matches no file")]
    [InlineData("input.files=text/*.edf", "text/notes.edf", "EDF")]
    [InlineData("transform.band=[4, 70]", "transform.band", "Nyquist")]
    [InlineData("transform.window=30", "transform.window", "a.edf")]
    [InlineData("model.shared=4", "model.shared = 4", "model.rank")]
    [InlineData("input.files=**/{subject}.edf", "other", "Pz")]
    public void AStudyThatCannotRunIsRefusedBeforeAnyWork(string setting, params string[] words)
    {
        WriteEdf("a.edf", "Fz", "Cz", "Pz");
        WriteEdf("b.edf", "Fz", "Cz", "Pz");
        WriteEdf("more/other.edf", "Fz", "Cz", "Oz");
        if (setting.Contains("text", StringComparison.Ordinal))
        {
            folder.Write("text/notes.edf", new string('?', 2000));
        }

        PolyadProcess
            .Run("run", folder.Write("study.toml", Study), "--out", folder["results"], "--set", setting)
            .Refused(words);
        Assert.False(Directory.Exists(folder["results"]));
    }

    [Theory]
    [InlineData("{ column = \"grop\", groups = [\"x\", \"y\"] }", "", "grop", "group")]
    [InlineData("{ column = \"group\", groups = [\"x\", \"z\"] }", "", "\"z\"", "\"y\"")]
    [InlineData("{ conditions = [\"tsak\", \"rest\"] }", "", "tsak", "task")]
    [InlineData("{ conditions = [\"task\", \"rest\"] }", "b,y,1", "people.csv", "has a row already")]
    [InlineData("{ column = \"group\", groups = [\"x\", \"y\"], covariates = [\"site\"] }", "", "determined by site")]
    public void AMistakenDesignIsRefusedBeforeAnyFit(string contrast, string extraRow, params string[] words)
    {
        var study = WriteDesign(extraRow);
        PolyadProcess
            .Run("run", study, "--out", folder["results"], "--set", $"contrasts.asked={contrast}")
            .Refused(words);
        Assert.False(Directory.Exists(folder["results"]));
    }

    [Fact]
    public void CheckPrintsTheDesignAndAnAddedContrastRefitsNothing()
    {
        const string Contrast = "contrasts.asked={ conditions = [\"task\", \"rest\"] }";
        var study = WriteDesign();
        File.Delete(folder["d_task.edf"]);
        Assert.Contains("d (no task)", PolyadProcess.Run("check", study, "--set", Contrast).Succeeded().Output);

        PolyadProcess.Run("run", study, "--out", folder["results"]).Succeeded();
        var fitted = FitSeconds();
        var again = PolyadProcess.Run("run", study, "--out", folder["results"], "--overwrite", "--set", Contrast);
        Assert.Contains("asked: ", again.Succeeded().Output);
        Assert.Equal(fitted, FitSeconds());

        double FitSeconds() => (double)TensorStudy.Summary(folder["results"])["seconds"]!["fit"]!;
    }

    [Theory]
    [InlineData(double.NaN, "NaN")]
    [InlineData(-1, "negative")]
    public void AValueThatCannotBeFittedIsRefusedWithItsPosition(double value, string cause)
    {
        using (var stream = File.Create(folder["a.npy"]))
        {
            NpyWriter.Write(
                stream,
                [4, 5, 6],
                [.. Enumerable.Range(0, 120).Select(index => index == 2 * 30 + 3 * 6 + 4 ? value : 1)]
            );
        }

        var study = folder.Write(
            "study.toml",
            Study.Replace(".edf\"", ".npy\"\naxes = [\"channel\", \"frequency\", \"time\"]")
        );
        PolyadProcess.Run("run", study, "--out", folder["results"]).Refused("a.npy", cause, "[2, 3, 4]");
    }

    private string WriteDesign(string extraRow = "")
    {
        foreach (var subject in "abcd")
        {
            WriteEdf($"{subject}_rest.edf", "Fz", "Cz", "Pz");
            WriteEdf($"{subject}_task.edf", "Fz", "Cz", "Pz");
        }

        folder.Write("people.csv", $"subject,group,site\na,x,1\nb,x,1\nc,y,2\nd,y,2\n{extraRow}");
        return folder.Write(
            "study.toml",
            """
            analysis = "cohort"
            input.files = "{subject}_{condition}.edf"
            design.participants = "people.csv"
            model = { rank = 2, starts = 1 }
            """
        );
    }

    private void WriteEdf(string path, params string[] channels)
    {
        var random = new SeededRandom(1);
        using var stream = File.Create(folder.Write(path, ""));
        EdfWriter.Write(
            stream,
            channels,
            100,
            Matrix.Create(channels.Length, 2000, (_, _) => 10 * random.NextNormal())
        );
    }
}
