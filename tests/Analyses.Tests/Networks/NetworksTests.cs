using System.Globalization;
using System.Text.Json;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Networks;
using Polyad.Analyses.Tests.Decompose;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Tests.Networks;

public class NetworksTests
{
    private const string Small =
        "analysis = 'networks'\n[simulate]\nnetworks = 2\nchannels = 24\n[transform]\nband = [6, 90]\nresolution = 2\nstep = 0.025";

    private static readonly string[] Axes = ["channel", "frequency", "time"];

    [Fact]
    public async Task PlantedNetworksAreMatchedAndABurstInOneSessionIsFlagged()
    {
        using var folder = new ScratchFolder();
        var run = await Outputs.DemoAsync("networks", folder);
        var components = run.Csv("tables/components.csv").ToLookup(row => row["flags"]);
        Assert.Equal(["10", "10", "22", "22", "42", "42"], components[""].Select(row => row["peak_frequency"]).Order());
        Assert.Equal(3, components[""].Select(row => row["network"]).Distinct().Count());
        var burst = Assert.Single(components["unmatched burst"]);
        Assert.Equal(("evening", "RT"), (burst["session"], burst["channels"][..2]));
        Assert.All(run.Summary.GetProperty("matches").EnumerateArray(), match =>
            Assert.True(match.GetProperty("congruence").GetDouble() > 0.95)
        );
        Assert.All(Sessions(run), session => Assert.Equal(6, session.GetProperty("path").GetArrayLength()));
        Assert.Equal([true, true, true, false, false], run.Verdicts("network"));
        Assert.Equal([true], run.Verdicts("match"));
        Assert.Equal(
            ["4", "5", "6"],
            run.Csv("tables/networks.csv").Take(3).Select(row => row["active_count"]).Order()
        );
        Assert.Empty(run.Result.Warnings);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task EyesClosedShowOccipitalAlpha()
    {
        Prerequisite.SharedData("eegmmidb");
        var examples = Path.Combine(Prerequisite.Repository, "examples");
        var run = await StudyRun.OfAsync(
            File.ReadAllText(Path.Combine(examples, "resting-networks.toml")),
            examples,
            "model.rank=2",
            "transform.step=0.2"
        );
        var strongest = run.Csv("tables/components.csv")
            .First(row => row["session"].EndsWith("R02", StringComparison.Ordinal));
        Assert.InRange(double.Parse(strongest["peak_frequency"], CultureInfo.InvariantCulture), 8, 13);
        Assert.Matches("^(O|Po|Iz)", strongest["channels"]);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task ThePapersSimulationIsRecoveredAsWellAsByOneStart()
    {
        var study = File.ReadAllText(Path.Combine(Prerequisite.Repository, "examples", "networks-by-rank.toml"));
        var run = await StudyRun.OfAsync(
            study,
            null,
            "simulate.networks=5",
            "sweep.cases=",
            "sweep.model.method=['srscpd', 'als']",
            "sweep.seed={ from = 1, to = 9 }"
        );
        var scores = run.Csv("tables/sweep.csv")
            .ToLookup(row => row["model.method"], row => double.Parse(row["acp"], CultureInfo.InvariantCulture));
        Assert.InRange(scores["srscpd"].Order().ElementAt(4), 0.95, 0.98);
        Assert.True(scores["srscpd"].Average() >= scores["als"].Average());
    }

    [Fact]
    public async Task TheFactorsAddUpToTheWrittenTensor()
    {
        var run = await RunAsync("output.tensors=true");
        var (shape, tensor) = run.Npy("tensors/session1.npy");
        Assert.Equal([24, 43, 80], shape);
        Assert.Equal(Outputs.Fit(tensor, Outputs.Expand(run.Factors("session1", Axes))), run.Number("fit"), 1e-5);
        Assert.Equal(
            [1, 2],
            Sessions(run)[0].GetProperty("path").EnumerateArray().Select(step => step.GetProperty("rank").GetInt32())
        );
    }

    [Fact]
    public async Task StretchesGiveTheSameNetworksAsOneBlock()
    {
        var study = new NetworksStudy
        {
            Transform = new() { Step = 0.025, Resolution = 4 },
        };
        var session = new SimulatedSession(new NetworkSimulation(1, 3, 24, 200, 2, 10), 0, study.Request());
        var whole = await FitAsync(session);
        var cut = await FitAsync(session with { Request = session.Request with { BlockEntries = 13_000 } });
        Assert.Equal(4, cut.Tensor.Blocks.Length);
        Assert.True(Congruence.Recovery(whole.Model.Factors, cut.Model.Factors).Min() > 0.9999);
        Assert.Equal(
            (await whole.StepsAsync(3, 3))[0].CoreConsistency,
            (await cut.StepsAsync(3, 3))[0].CoreConsistency,
            0.01
        );

        async Task<SessionFit> FitAsync(SimulatedSession simulated)
        {
            var job = TestJobs.Create();
            return await SessionFit.OfAsync(study, await job.RunAsync(simulated), 3, job);
        }
    }

    [Fact]
    public async Task ARankIsGrownFromTheOneBelowWhichIsKept()
    {
        var job = TestJobs.Create();
        var random = new SeededRandom(1);
        var block = job.Store.PutTensor(
            DenseTensor.FromValues([.. Enumerable.Range(0, 600).Select(_ => random.NextDouble())], [10, 6, 10])
        );
        var path = new CpPath(job, [block], CpProblem.OfStretches(1, 3, 1), sequential: true, seed: 1, starts: 1);
        var third = await path.RunAsync(3);
        Assert.True(job.Store.Get(third.Solution).FitHistory[0] > (await path.RunAsync(2)).Fit);
        Assert.Equal(2, (await path.SolutionAsync(2)).Factors[0][1].Columns);
    }

    [Fact]
    public async Task TheModelsSettingsHaveTheirEffects()
    {
        var plain = await RunAsync();
        var penalised = await RunAsync("model.sparsity=0.2", "model.smoothness=20");
        var before = plain.Factors("session1", Axes);
        var after = penalised.Factors("session1", Axes);
        Assert.True(after[0].Values.Count(value => value == 0) > before[0].Values.Count(value => value == 0) + 10);
        Assert.True(Outputs.Roughness(after[1].Column(0)) < 0.7 * Outputs.Roughness(before[1].Column(0)));

        string[] brief = ["model.method='als'", "model.tolerance=0", "model.max_iterations=6"];
        var als = await RunAsync(brief);
        Assert.Equal(6, Sessions(als)[0].GetProperty("iterations").GetInt32());
        Assert.True((await RunAsync([.. brief, "model.starts=20"])).Number("fit") > als.Number("fit"));
        Assert.NotEqual(als.Number("fit"), (await RunAsync([.. brief, "model.accelerate=false"])).Number("fit"));
        Assert.InRange(
            Math.Abs(als.Number("fit") - (await RunAsync([.. brief, "model.precision='double'"])).Number("fit")),
            1e-14,
            1e-5
        );
    }

    [Fact]
    public async Task ASimulationFlattenedByItsOwnSpectrumIsScoredOnTheSameScale() =>
        Assert.InRange((await RunAsync("transform.flatten='auto'")).Number("acp"), 0.9, 1);

    [Fact]
    public async Task TheSimulationsSettingsHaveTheirEffects()
    {
        var run = await RunAsync(
            "simulate.sessions=2",
            "simulate.duration=3",
            "simulate.rate=400",
            "model.rank=[2, 1]"
        );
        Assert.Equal([2, 1], Sessions(run).Select(session => session.GetProperty("rank").GetInt32()));
        Assert.Equal(120, Sessions(run)[0].GetProperty("shape")[2].GetInt32());
        Assert.Equal(1, run.Summary.GetProperty("matches").GetArrayLength());
        Assert.True((await RunAsync("simulate.snr=0.3")).Number("acp") < (await RunAsync()).Number("acp") - 0.1);
    }

    [Fact]
    public async Task AFinishedTensorWithoutARateOrFrequenciesStillGivesAReport()
    {
        using var folder = new ScratchFolder();
        var random = new SeededRandom(1);
        Outputs.Save(
            folder["x.npy"],
            [60, 5, 6],
            [.. Enumerable.Range(0, 1800).Select(index => index % 7 == 0 ? double.NaN : random.NextDouble())]
        );
        var run = await StudyRun.OfAsync(
            "analysis = 'networks'\nmodel.max_rank = 2\n[input]\nfiles = 'x.npy'\naxes = ['time', 'channel', 'frequency']\nmissing = "
                + "'mask'",
            folder.Root
        );
        Assert.DoesNotContain(true, run.Verdicts("network"));
        Assert.Equal(60, run.Factors("x", Axes)[2].Rows);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("model.max_rank = 3 applies only", "model.max_rank=3")]
    [InlineData("2 numbers for 1 session", "model.rank=[2, 3]")]
    [InlineData("has both", "input.files='x.edf'")]
    [InlineData("preprocess.notch", "preprocess.notch=50")]
    [InlineData("over the limit", "simulate.duration=1e9")]
    public async Task SettingsThatCannotApplyAreRefusedByName(string expected, string setting) =>
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => RunAsync(setting))).Message);

    private static JsonElement[] Sessions(StudyRun run) => [.. run.Summary.GetProperty("sessions").EnumerateArray()];

    private static Task<StudyRun> RunAsync(params string[] settings) => StudyRun.OfAsync(Small, null, settings);
}
