using Polyad.Analyses.Catalog;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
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
    public void AnEarlierCohortHandsOnItsFiltersAndCleaningButNothingAboutItsOwnPeople()
    {
        using var others = new PlantedCohort(seed: 2);
        others.Folder.Write(
            "first/study.toml",
            """
            analysis = "cohort"
            model.method = "rhythms"
            clean = { bad_channels = "interpolate", mark_bad = { someone = ["Cz"] } }
            preprocess = { bandpass = [1, 40], notch = [45], reject = 900, crop = [100, 200] }
            """
        );
        var files = new DiskFiles(others.Folder.Root);

        var silent = Inherited();
        Assert.Equal(new CleanSettings { BadChannels = BadChannelAction.Interpolate }, silent.Clean);
        Assert.Equal([45], silent.Preprocess.Notch!);
        Assert.Equal(new() { Bandpass = new(1, 40), Reject = 900 }, silent.Preprocess with { Notch = null });
        Assert.Empty(Warnings(silent));

        var own = Inherited("preprocess.highpass=2", "preprocess.reference=average", "clean.bad_channels=keep");
        Assert.Equal(new() { Highpass = 2, Reject = 900 }, own.Preprocess with { Notch = null, Reference = null });
        Assert.Contains("in clean.bad_channels, preprocess.bandpass and preprocess.highpass,", Warnings(own).Single());

        CohortStudy Inherited(params string[] settings)
        {
            var document = AnalysisCatalog.Parse(PlantedCohort.Study, "study.toml", ["model.from=first", .. settings]);
            return EarlierStudy.Inherit((CohortStudy)document.Study, files);
        }

        string[] Warnings(CohortStudy study) => EarlierStudy.Warnings(study, CohortData.Plan(study, files), files);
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
