using static Polyad.Analyses.Tests.Cohort.CohortRuns;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class CohortContrastTests : IDisposable
{
    private readonly PlantedCohort cohort = new();

    public void Dispose() => cohort.Dispose();

    [Fact]
    public async Task ARhythmWhosePeakDiffersBetweenPeopleComesBackWholeWithItsFall()
    {
        var run = await cohort.RunAsync();
        var rhythm = Assert.Single(run.Csv("tables/contrasts.csv"), row => row["kind"] == "rhythm");
        var component = run.At($"components.{rhythm["component"]}");
        Assert.Equal(10, component.GetProperty("peak_frequency").GetDouble());
        Assert.Equal(
            cohort.Channels[PlantedCohort.StrongestChannel],
            component.GetProperty("peak_channel").GetString()
        );
        Assert.Equal(PlantedCohort.Ratio, rhythm.Number("effect"), 0.03);
        Assert.Equal(2.0 / (1 << PlantedCohort.People), rhythm.Number("p_value"), 1e-12);
        Assert.True(run.At("findings.0.supported").GetBoolean());
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task WhoLacksAConditionOrAValueIsLeftOutOfThatContrastAlone()
    {
        File.Delete(cohort.Folder["p0_task.edf"]);
        cohort.Folder.Write("people.csv", File.ReadAllText(cohort.Folder["people.csv"]).Replace("p3,b,29", "p3,b,n/a"));
        var run = await cohort.RunAsync(
            "model.rank=2",
            "contrasts.age={ column = \"age\", conditions = [\"rest\"] }",
            "contrasts.group={ column = \"group\", groups = [\"a\", \"b\"], conditions = [\"rest\"] }"
        );
        var counts = run.Csv("tables/contrasts.csv").Select(row => $"{row["name"]} {row["n"]}").Distinct();
        Assert.Equal(["age 7", "group 8", "task 7"], counts.Order());
        Assert.Contains("p0 (no task)", run.Text("report.html"));
        Assert.Contains("p3 (no age)", run.Text("report.html"));
    }

    [Fact]
    public async Task TheFitNeverSeesTheLabels()
    {
        var plain = await cohort.RunAsync("model.rank=2");
        var swapped = await cohort.RunAsync("model.rank=2", "design.conditions={ task = \"rest\", rest = \"task\" }");
        Assert.Equal(plain.Bytes("factors/p0/channel.npy"), swapped.Bytes("factors/p0/channel.npy"));
        Assert.Equal(1, plain.Number("contrasts.0.effect") * swapped.Number("contrasts.0.effect"), 1e-9);
    }

    [Fact]
    public async Task AFittedCohortIsAppliedToNewPeople()
    {
        var first = await cohort.RunAsync("model.rank=2");
        using var others = new PlantedCohort(seed: 2);
        first.SaveTo(others.Folder["first"]);
        others.Folder.Write("first/study.toml", PlantedCohort.Study + "\nmodel.method = 'rhythms'");
        var second = await StudyRun.OfAsync(PlantedCohort.Study, others.Folder.Root, "model.from=first");
        Assert.All(first.Npy("factors/p0/channel.npy").Values.Zip(second.Npy("factors/p5/channel.npy").Values), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-6)
        );
        var rhythm = Assert.Single(second.Csv("tables/contrasts.csv"), row => row["kind"] == "rhythm");
        Assert.Equal(PlantedCohort.Ratio, rhythm.Number("effect"), 0.03);
    }

    [Fact]
    public async Task ContrastsWorkAfterThePapersRecipe()
    {
        var run = await cohort.RunAsync(
            "model.method=fdc-ntd",
            "model.rank=2",
            "model.shared=2",
            "transform.window=1",
            "transform.resolution=1"
        );
        Assert.Contains(run.Csv("tables/contrasts.csv"), row => row.Is("significant") && row.Number("effect") < 0.7);
    }
}
