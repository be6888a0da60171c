namespace Polyad.Command.Tests;

public sealed class ResultsFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OtherFilesAndOtherStudiesAreKeptUnlessOverwritten()
    {
        var (study, notes) = (TensorStudy.Write(folder, sweeps: 5, subjects: 3), folder.Write("results/factors/notes.txt", "mine"));
        PolyadProcess.Run("run", study).Refused("other files", "--overwrite");
        Assert.False(Directory.Exists(folder["results/.polyad"]));

        folder.Write("results/report.html", "my own page");
        PolyadProcess.Run("run", study, "--overwrite").Succeeded();
        Assert.Equal("my own page", File.ReadAllText(folder["results/report.kept-1.html"]));
        PolyadProcess.Run("run", study, "--set", "seed=2").Refused("another study", "--overwrite");
        TensorStudy.Write(folder, sweeps: 5, subjects: 2);
        PolyadProcess.Run("run", study).Refused("other data", "--overwrite");

        PolyadProcess.Run("run", study, "--overwrite").Succeeded();
        Assert.Equal(2, Directory.GetDirectories(folder["results/factors"]).Length);
        Assert.Equal("mine", File.ReadAllText(notes));
    }

    [Fact]
    public void TheResolvedStudyGivesTheSameResults()
    {
        PolyadProcess.Run("run", TensorStudy.Write(folder, sweeps: 5), "--set", "seed=7", "--out", folder["deep/first"]).Succeeded();
        PolyadProcess.Run("run", folder["deep/first/study.toml"], "--out", folder["second"]).Succeeded();
        Assert.Equal(TensorStudy.Fingerprint(folder["deep/first"]), TensorStudy.Fingerprint(folder["second"]));
    }

    [Fact]
    public void CorrectedDataAndAWidenedSweepNeedNoOverwrite()
    {
        PolyadProcess.Run("run", TensorStudy.Write(folder, sweeps: 5, spoil: values => values[1000] = -1)).Refused("negative", "study.npy");
        var study = TensorStudy.Write(folder, sweeps: 5);
        PolyadProcess.Run("run", study, "--set", "sweep.seed=[1, 2]").Succeeded();
        var before = File.ReadAllLines(folder["results/tables/sweep.csv"]);
        PolyadProcess.Run("run", study, "--set", "sweep.seed=[1, 2, 3]").Succeeded();

        // A row holds its own fit time, so equal rows were not computed again.
        Assert.Equal(before, File.ReadAllLines(folder["results/tables/sweep.csv"])[..^1]);
    }

    [Theory]
    [InlineData("folder.json", "{\"format\": 99}")]
    [InlineData("store/format", "99")]
    public void ANewerFormatIsRefused(string file, string content)
    {
        folder.Write($"results/.polyad/{file}", content);
        PolyadProcess.Run("run", TensorStudy.Write(folder, sweeps: 5)).Refused("format 99", "Upgrade Polyad");
    }
}
