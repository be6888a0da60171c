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
        Assert.Matches(@"recovered with a mean congruence of (0\.99|1\.00)", demo.Output);
        Assert.Contains("cluster of interest at Fz (frontal) in 5 of 5 runs", demo.Output);
        ReportCheck.HasSoundFigures(File.ReadAllText(folder["results/report.html"]));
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
