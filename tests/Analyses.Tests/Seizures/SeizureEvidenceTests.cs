using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Tests.Seizures;

public sealed class SeizureEvidenceTests : IDisposable
{
    private const int EdgeCount = 28;

    private const string Finished = """
        analysis = "seizures"
        [input]
        files = "plv.npy"
        axes = ["edge", "seizure", "time"]
        """;

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task ThePapersFourStagesAreSupportedAndItsLoneEdgeLeadsTheChannels()
    {
        Prerequisite.SharedData("seizure-plv");
        var run = await CohortRuns.ExampleAsync("seizure-stages.toml");
        Assert.Equal(["", "True", "True", "True", "True"], Verdicts(run));
        Assert.Equal(["12", "15"], run.Csv("tables/channels.csv")[..2].Select(row => row["channel"]));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("model.method=\"mhooi\"")]
    [InlineData("model.sparsity=\"auto\"")]
    [InlineData("model.sparsity=[1, 1]")]
    public async Task WhiteNoiseHasNoStage(string setting)
    {
        for (var seizure = 0; seizure < 4; seizure++)
        {
            folder.Edf($"s{seizure}.edf", "A B C D E F", InputFolder.Noise(6, 30 * InputFolder.Rate, seizure));
        }

        var run = await StudyRun.OfAsync(
            """
            analysis = "seizures"
            input = { files = "{seizure}.edf" }
            transform = { band = [4, 30], window = 2 }
            [model]
            starts = 1
            """,
            folder.Root,
            setting
        );
        Assert.All(Verdicts(run).Skip(1), verdict => Assert.Equal("False", verdict));
        Assert.Contains("The data support none as a stage", run.Findings());
        Assert.DoesNotContain("locked from", run.Findings());
        Assert.All(run.Csv("tables/plot-timeline.csv"), lane => Assert.Contains("no stage", lane.Values));
    }

    [Fact]
    public async Task SteadyEdgesAreNoStageWhenTheBackgroundDips()
    {
        Write(seizures: 4, times: 40, (edge, time) => (edge, time) switch
            {
                (< 3, >= 10 and < 20) => 0.9,
                (>= 25, _) => 0.75,
                (_, >= 25 and < 35) => 0.1,
                _ => 0.3,
            });
        var run = await StudyRun.OfAsync(Finished, folder.Root, "model.method=\"mean\"", "model.clusters=3");
        var clusterOf = run.Csv("tables/edges.csv").Select(row => (int)row.Number("cluster")).ToArray();
        Assert.Equal("True", Verdicts(run)[clusterOf[0]]);
        Assert.Equal("False", Verdicts(run)[clusterOf[^1]]);
    }

    [Fact]
    public async Task AFallIsTimedFromTheBaselineAndChannelsAreRankedByOnsetThenStrength()
    {
        // Edges 0 and 1 join channel 0 to 1 and 2, and edge 27 joins 6 and 7.
        Write(seizures: 3, times: 40, (edge, time) => (edge, time) switch
            {
                (0, >= 15) => 0.35,
                (1, >= 15) => 0.25,
                (< 2, _) => 0.7,
                (27, >= 25 and < 35) => 1,
                _ => 0.2,
            });
        var run = await StudyRun.OfAsync(
            Finished,
            folder.Root,
            "model.method=\"mean\"",
            "model.clusters=3",
            "model.baseline=[0, 9]"
        );
        Assert.Equal(["", "True", "True"], Verdicts(run));
        Assert.Equal((15.0, 39.0), (run.Number("clusters.1.onset"), run.Number("clusters.1.end")));
        Assert.Equal(-0.4, run.Number("clusters.1.change"), 0.03);
        var ranking = run.Csv("tables/channels.csv");
        Assert.Equal(["0", "2", "1", "6", "7", "3", "4", "5"], ranking.Select(row => row["channel"]));
        Assert.Equal(0.35 + 0.45, ranking[0].Number("strength"), 0.05);
        Assert.Equal("", ranking[^1]["cluster"]);
        Assert.DoesNotContain("from the very start", run.Warnings());

        var without = await StudyRun.OfAsync(Finished, folder.Root, "model.method=\"mean\"", "model.clusters=3");
        Assert.Contains("from the very start", without.Warnings());
    }

    [Theory]
    [InlineData(1, 40, "only one seizure")]
    [InlineData(4, 6, "needs 8 times")]
    public async Task ASingleOrShortSeizureRunsUntested(int seizures, int times, string reason)
    {
        Write(seizures, times, (edge, time) => edge < 3 && time >= times / 2 ? 0.8 : 0.2);
        var run = await StudyRun.OfAsync(Finished, folder.Root, "model.rank=1", "model.clusters=2");
        Assert.Equal(["", ""], Verdicts(run));
        Assert.Equal([EdgeCount - 3, 3], run.Numbers("clusters", "size"));
        Assert.Equal(times / 2, run.Number("clusters.1.onset"));
        Assert.Contains(reason, run.Findings());
        Assert.Equal(seizures == 1, run.Warnings().Contains("so [0.5, 1] was fitted", StringComparison.Ordinal));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    /// <summary>Each cluster's <c>supported</c>, which is empty where it is null.</summary>
    private static string[] Verdicts(StudyRun run) =>
        [.. run.At("clusters").EnumerateArray().Select(cluster => cluster.GetProperty("supported").ToString())];

    private void Write(int seizures, int times, Func<int, int, double> locking)
    {
        var random = new SeededRandom(1);
        var values = Matrix.Create(EdgeCount * seizures, times, (row, time) =>
            locking(row / seizures, time) + 0.02 * random.NextNormal()
        );
        folder.Npy("plv.npy", [EdgeCount, seizures, times], values.Values);
    }
}
