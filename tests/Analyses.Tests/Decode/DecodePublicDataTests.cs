using static System.FormattableString;

namespace Polyad.Analyses.Tests.Decode;

public sealed class DecodePublicDataTests
{
    private static readonly string Examples = Path.Combine(Prerequisite.Repository, "examples");

    [Fact]
    public async Task MuseExportsGiveTheP300AsShrinkageLdaDoes()
    {
        Prerequisite.SharedData("muse-p300");
        var run = await ExampleAsync("decode-p300");
        Assert.Equal(
            ["TP9", "AF7", "AF8", "TP10"],
            run.First().GetProperty("channels").EnumerateArray().Select(name => name.GetString())
        );
        Assert.InRange(run.First().Number("auc"), 0.76 - 0.02, 1);
        Assert.InRange(run.First().Number("balanced_accuracy"), 0.69 - 0.03, 1);
        Assert.Equal([true], run.Verdicts());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ArithmeticIsDecodedInNewPeopleAndMadeUpGroupsAreNot(bool real)
    {
        Prerequisite.SharedData("eegmat");
        using var folder = new ScratchFolder();
        var table = folder.Write(
            "groups.csv",
            "name,half\n"
                + string.Concat(
                    Enumerable.Range(0, 24).Select(person => Invariant($"Subject{person:00},{person % 2}\n"))
                )
        );
        string[] quick =
        [
            "model.method=n-pls",
            "validation.permutations=19",
            "preprocess.crop=[0, 60]",
            "epochs.every=20",
        ];
        var run = await ExampleAsync(
            "decode-arithmetic",
            real ? quick : [.. quick, $"design.participants={table}", "epochs.target=half"]
        );
        Assert.Equal([real], run.Verdicts());
    }

    [Theory]
    [InlineData("5")]
    [InlineData("blocks")]
    public async Task TwoRunsOfOneTaskAreNoFinding(string folds)
    {
        Prerequisite.SharedData("eegmmidb");
        var run = await ExampleAsync(
            "decode-movement",
            "input.files=../../shared/data/eegmmidb/S001/{subject}R{condition}.edf",
            "design.conditions={ a = \"03\", b = \"07\" }",
            "epochs.target=condition",
            "model.method=pls",
            $"validation.folds={folds}",
            "validation.permutations=0"
        );
        Assert.InRange(run.First().Number("accuracy"), 0.7, 1);
        Assert.Equal([false], run.Verdicts());
        Assert.Contains("confounded with file", run.Result.Findings[0]);
        Assert.DoesNotContain("strongest", run.Result.Findings[0]);
    }

    [Fact]
    public async Task TheHalvesOfARestingRunAreNoFinding()
    {
        Prerequisite.SharedData("eegmmidb");
        using var folder = new ScratchFolder();
        var events = folder.Write(
            "halves.csv",
            "onset,label\n"
                + string.Concat(Enumerable.Range(0, 30).Select(trial => Invariant($"{2 * trial},{trial / 15}\n")))
        );
        var run = await ExampleAsync(
            "decode-movement",
            "input.files=../../shared/data/eegmmidb/S001/S001R01.edf",
            $"input.events={events}",
            "epochs.classes={ first = \"0\", second = \"1\" }",
            "epochs.window=[0, 2]",
            "model.method=pls",
            "validation.permutations=19"
        );
        Assert.Equal([false], run.Verdicts());
        Assert.Contains("confounded with time", run.Result.Findings[0]);
    }

    [Fact]
    public async Task OverlappingTrialsOfNoiseAreAtChance()
    {
        var folder = Path.Combine(Prerequisite.SharedData("eegmmidb"), "..", "..", "cases", "overlapping-trials-leak");
        var run = await StudyRun.OfAsync(
            File.ReadAllText(Path.Combine(folder, "study.toml")),
            folder,
            "validation.permutations=19"
        );
        Assert.InRange(run.First().Number("accuracy"), 0.38, 0.62);
        Assert.Equal([false], run.Verdicts());
    }

    private static Task<StudyRun> ExampleAsync(string name, params string[] overrides) =>
        StudyRun.OfAsync(File.ReadAllText(Path.Combine(Examples, name + ".toml")), Examples, overrides);
}
