using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Analyses.Tests.Seizures;

public class SeizureModelTests
{
    private const string Simulated = """
        analysis = "seizures"
        [simulate]
        model = "seizures"
        noise = 0.3
        seizures = 3
        """;

    [Fact]
    public async Task MhooiGivesTheReferenceValuesOfThePapersPatient()
    {
        Prerequisite.SharedData("seizure-plv");
        var run = await CohortRuns.ExampleAsync("seizure-stages.toml", "model.method=\"mhooi\"", "model.sparsity=");
        var edge = run.Npy("factors/edge.npy");
        Assert.Equal([0.467055, 0.494405, 0.546280, 0.488877], run.Npy("factors/seizure.npy").Values, Within(1e-4));
        Assert.Equal(
            [130.0354, 19.1101, 17.2481, 12.5143],
            Enumerable.Range(0, 4).Select(k => Vectors.Norm(edge.Column(k))),
            Within(1e-4)
        );
    }

    [Theory]
    [InlineData("hossvd", 3, 1000)]
    [InlineData("mhooi", 3, 1000)]
    [InlineData("ssvd", 3, 3000)]
    [InlineData("svd", 3, 3000)]
    [InlineData("nncp", 3, 1000)]
    [InlineData("nmf", 3, 3000)]
    [InlineData("mean", 1000, 0)]
    [InlineData("direct", 3000, 0)]
    public async Task EveryMethodFindsClearClassesInOrderOfOnset(string method, int columns, int times)
    {
        var run = await SimulateAsync([
            $"model.method=\"{method}\"",
            .. times > 0 ? ["model.rank=3"] : Array.Empty<string>(),
        ]);
        Assert.Equal(1, run.Number("ari"));
        Assert.Equal([39, 6, 5, 16], run.Numbers("clusters", "size"));
        Assert.Equal(
            [31, 344, 657],
            Enumerable.Range(1, 3).Select(cluster => run.Number($"clusters.{cluster}.onset")),
            Within(2)
        );
        Assert.Equal(
            [true, false, false, false],
            run.At("clusters").EnumerateArray().Select(cluster => cluster.GetProperty("background").GetBoolean())
        );
        Assert.Equal((66, columns), (run.Npy("factors/edge.npy").Rows, run.Npy("factors/edge.npy").Columns));
        Assert.Equal(times, run.Paths.Contains("factors/time.npy") ? run.Npy("factors/time.npy").Rows : 0);
        Assert.Equal(["0", "0", "1", "1"], run.Csv("tables/edges.csv")[0].Values);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task TheTablesSweepPutsHossvdFarAheadInNoise()
    {
        var run = await CohortRuns.ExampleAsync("seizure-table.toml", "simulate.configuration=1", "sweep.seed=[1, 2]");
        var means = run.Csv("tables/sweep.csv")
            .GroupBy(row => row["model.method"])
            .ToDictionary(cells => cells.Key, cells => cells.Average(row => row.Number("ari")));
        Assert.Equal(8, means.Count);
        Assert.InRange(means["hossvd"], 0.85, 1);
        Assert.InRange(means["direct"], 0, 0.35);
    }

    [Fact]
    public async Task TheOracleKeepsTheBestRankAndSaysSo()
    {
        var oracle = await SimulateAsync("model.method=\"svd\"", "simulate.noise=1", "simulate.oracle=3");
        var first = await SimulateAsync("model.method=\"svd\"", "simulate.noise=1", "model.rank=1");
        Assert.True(oracle.Number("ari") > first.Number("ari") && oracle.Number("rank") > 1);
        Assert.Contains("oracle", oracle.Findings());
    }

    [Fact]
    public async Task AutoFindsARankAndSparsityThatGiveTheClasses()
    {
        var run = await SimulateAsync(
            "model.rank=\"auto\"",
            "model.sparsity=\"auto\"",
            "model.starts=1",
            "simulate.noise=0.5"
        );
        Assert.Equal(1, run.Number("ari"));
        Assert.InRange(run.Number("rank"), 2, 4);
        Assert.Contains("Leaving one seizure out chose", run.Findings());
    }

    [Fact]
    public async Task TheModelsSettingsHaveTheirEffects()
    {
        var plain = await SimulateAsync("model.starts=1");
        Assert.Equal([0.1, 4], plain.Numbers("sparsity"));
        Assert.True(Zeros(await SimulateAsync("model.starts=1", "model.sparsity=[0.6, 1]")) > Zeros(plain));
        Assert.True((await SimulateAsync("model.starts=4")).Number("objective") < plain.Number("objective"));
        Assert.Equal(3, (await SimulateAsync("model.starts=1", "model.clusters=3")).Numbers("clusters", "size").Length);
        Assert.Equal(1, (await SimulateAsync("model.starts=1", "model.tolerance=10")).Number("iterations"));
        Assert.Contains(
            "limit of 1 iteration",
            (await SimulateAsync("model.starts=1", "model.max_iterations=1")).Warnings()
        );
        var precise = await SimulateAsync("model.starts=1", "model.precision=\"double\"");
        Assert.InRange(Math.Abs(precise.Number("fit") - plain.Number("fit")), 1e-14, 1e-3);

        static int Zeros(StudyRun run) => run.Npy("factors/edge.npy").Values.Count(value => value == 0);
    }

    [Fact]
    public async Task ExtrapolationCanBeTurnedOff()
    {
        string[] nncp = ["model.method=\"nncp\"", "model.rank=3", "model.max_iterations=8"];
        Assert.NotEqual(
            (await SimulateAsync(nncp)).Number("fit"),
            (await SimulateAsync([.. nncp, "model.accelerate=false"])).Number("fit")
        );
    }

    [Fact]
    public async Task ASteadyClusterIsNoFirstStageAndADipBeginsWhenItFalls()
    {
        using var folder = new InputFolder();
        folder.Npy(
            "one.npy",
            [15, 40],
            Matrix
                .Create(15, 40, (edge, time) => edge < 2 ? 0.9
                    : edge < 5 && time is >= 20 and < 30 ? 0.1
                    : 0.5)
                .Values
        );
        var run = await StudyRun.OfAsync(
            """
            analysis = "seizures"
            input = { files = "one.npy", axes = ["edge", "time"] }
            model = { method = "mean", clusters = 3, starts = 1 }
            """,
            folder.Root
        );
        Assert.Equal((20.0, 29.0), (run.Number("clusters.2.onset"), run.Number("clusters.2.end")));
        Assert.Contains("locked at 0.9 throughout", run.Findings());
        Assert.Contains("less locked from index 20 to index 29", run.Findings());
        Assert.Equal("2", run.Csv("tables/channels.csv")[0]["cluster"]);
    }

    [Theory]
    [InlineData("simulate.configuration=3", "α = 1, β = 0.2, σ = 0.3 and δ = 0")]
    [InlineData("simulate.random_duration=true", "α = 1, β = 0,")]
    [InlineData("simulate.activation_error=0.5", "β = 0.5")]
    [InlineData("simulate.jitter=0.1", "δ = 0.1")]
    public async Task TheSimulatorTakesItsSettings(string setting, string described) =>
        Assert.Contains(
            described,
            System.Net.WebUtility.HtmlDecode(
                (await SimulateAsync("model.method=\"mean\"", setting)).Text("report.html")
            )
        );

    [Theory]
    [InlineData(
        "model.sparsity=[1, 1] model.method=\"svd\"",
        "model.sparsity",
        "does not apply to model.method = \"svd\""
    )]
    [InlineData("model.rank=2 model.method=\"mean\"", "model.rank", "does not apply")]
    [InlineData("model.starts=2 model.method=\"mhooi\"", "model.starts", "does not apply")]
    [InlineData("model.tolerance=0.1 model.method=\"svd\"", "model.tolerance", "does not apply")]
    [InlineData("model.accelerate=false", "model.accelerate", "does not apply")]
    [InlineData("model.sparsity=1", "model.sparsity", "two numbers")]
    [InlineData("model.sparsity=[50, 1]", "model.sparsity", "leaves no edge")]
    [InlineData("model.rank=67", "model.rank = 67", "at most 66")]
    [InlineData("model.rank=2 simulate.oracle=4", "model.rank", "simulate.oracle")]
    [InlineData("model.clusters=70", "model.clusters = 70", "66 edges")]
    [InlineData("model.rank=\"auto\" simulate.seizures=1", "model.rank", "only one")]
    [InlineData("model.baseline=[-9, -1]", "model.baseline", "holds none")]
    [InlineData("model.baseline=[0, 999]", "model.baseline", "holds all")]
    [InlineData("transform.window=2", "transform", "[simulate]")]
    public async Task ASettingThatCannotWorkIsRefusedByName(string settings, string key, string cause)
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            SimulateAsync(settings.Replace(", ", ",", StringComparison.Ordinal).Split(' '))
        );
        Assert.Contains(key, error.Message);
        Assert.Contains(cause, error.Message);
    }

    private static Task<StudyRun> SimulateAsync(params string[] settings) =>
        StudyRun.OfAsync(Simulated, null, settings);

    private static Func<double, double, bool> Within(double tolerance) =>
        (expected, found) => Math.Abs(expected - found) <= tolerance;
}
