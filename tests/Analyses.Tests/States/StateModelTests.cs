using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Tests.States;

public class StateModelTests
{
    private const string Simulated = """
        analysis = "states"
        [simulate]
        model = "states"
        subjects = 5
        channels = 16
        lengths = [14, 50, 9, 23]
        rate = 48
        [model]
        states = 4
        channel_rank = 6
        resamples = 20
        """;

    [Theory]
    [InlineData("[14, 50, 9, 23]", new[] { 0, 14, 64, 73 })]
    [InlineData("[12, 84]", new[] { 0, 12 })]
    [InlineData("[7, 7, 62, 9, 11]", new[] { 0, 7, 14, 76, 85 })]
    public async Task AutoFindsPlantedStatesOfUnevenLength(string lengths, int[] starts)
    {
        var run = await SimulateAsync($"simulate.lengths={lengths}", "model.states=\"auto\"");
        Assert.Equal(starts.Select(start => (start - 48) / 48.0), run.Numbers("states", "start"));
        Assert.Equal([.. run.Numbers("states", "start")[1..], 47 / 48.0], run.Numbers("states", "end"));
        Assert.Equal(run.Number("boundaries.0.low"), run.Number("boundaries.0.high"));
        Assert.Contains("support every boundary", run.Findings());
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public async Task WithoutAChangeNoBoundaryIsSupported(double autocorrelation)
    {
        string[] settings =
        [
            "simulate.lengths=[96]",
            FormattableString.Invariant($"simulate.autocorrelation={autocorrelation}"),
        ];
        Assert.Contains("not supported", (await SimulateAsync(settings)).Findings());
        Assert.Single((await SimulateAsync([.. settings, "model.states=\"auto\""])).Numbers("states", "start"));
    }

    [Fact]
    public async Task SimilarityAndMapsEqualThoseOfTheWholeTensor()
    {
        using var folder = new InputFolder();
        var run = await SimulateAsync(
            "output.tensors=true",
            "simulate.channels=35",
            "model.map=[2, 3]",
            "model.subject_rank=2",
            "model.time_weight=0.3",
            "model.time_scale=0.5",
            "model.precision=\"double\""
        );
        run.SaveTo(folder.Root);
        Assert.Equal(
            "True True",
            Prerequisite
                .Python(
                    """
                    import sys, json, numpy as np
                    load = lambda name: np.load(f'{sys.argv[1]}/{name}.npy')
                    vectors = lambda X, mode: np.linalg.svd(np.moveaxis(X, mode, 0).reshape(X.shape[mode], -1), full_matrices=False)[0]
                    G = np.stack([load(f'tensors/subject{s}') for s in range(1, 6)], -1)
                    U = vectors(G, 0)[:, :6]
                    projected = np.einsum('ai,bj,ijts->abts', U @ U.T, U @ U.T, G, optimize=True)
                    W = vectors(projected, 3)[:, :2]
                    slices = np.moveaxis(projected @ W @ W.T, 2, 0).reshape(96, -1)
                    slices /= np.linalg.norm(slices, axis=1, keepdims=True)
                    t = np.arange(96) / 48
                    psi = 0.3 * np.exp(-(t[:, None] - t) ** 2 / (2 * 0.5 ** 2)) + 0.7 * slices @ slices.T
                    parts = [G[:, :, s['first']:s['first'] + s['samples']] for s in json.load(open(sys.argv[1] + '/summary.json'))['states']]
                    maps = [part @ vectors(part, 3)[:, 2] @ vectors(part, 2)[:, 1] for part in parts]
                    print(abs(psi - load('arrays/similarity')).max() < 1e-10, all(min(abs(a - b).max(), abs(a + b).max()) < 1e-8 for a, b in zip(maps, load('arrays/maps'))))
                    """,
                    folder.Root
                )
                .Trim()
        );
    }

    [Fact]
    public async Task AMapsTopEdgesJoinThePlantedChannels()
    {
        var run = await SimulateAsync("model.top_edges=6");
        var names = SimulatedCap.Of(16);
        Assert.All(Enumerable.Range(0, 4), state =>
            Assert.Equal(
                new StateModel(16, [], 0, 0, 0).Joined(state, 1).Select(channel => names[channel].Name),
                run.At($"states.{state}.hubs").EnumerateArray().Select(hub => hub.GetString())
            )
        );
        Assert.Equal(4 * 6, run.Csv("tables/edges.csv").Length);
        Assert.Equal(4 * 12, (await SimulateAsync("model.top_edges=0.1")).Csv("tables/edges.csv").Length);
    }

    [Fact]
    public async Task TimeAloneCutsEvenPieces()
    {
        var run = await SimulateAsync("model.time_weight=1", "model.resamples=0");
        Assert.All(run.Numbers("states", "samples"), samples => Assert.InRange(samples, 15, 33));
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.At("boundaries.0.low").ValueKind);
    }

    [Theory]
    [InlineData("simulate.noise=2")]
    [InlineData("simulate.strength=0.005")]
    public async Task FaintStatesHaveUncertainBoundaries(string setting)
    {
        var run = await SimulateAsync(setting);
        Assert.True(run.Number("boundaries.1.high") - run.Number("boundaries.1.low") > 0.1);
    }

    [Fact]
    public async Task OneSubjectGivesStatesThatCannotBeTested()
    {
        var run = await SimulateAsync("simulate.subjects=1", "model.resamples=", "model.states=\"auto\"");
        Assert.Equal(0, run.Number("boundary_error"));
        Assert.Contains("cannot be tested", run.Warnings());
    }

    [Fact]
    public async Task EveryTimeMayBeAStateOfItsOwn()
    {
        var run = await SimulateAsync("simulate.lengths=[1, 2]", "model.states=3", "model.map=[2, 2]");
        Assert.Equal([1, 1, 1], run.Numbers("states", "samples"));
        Assert.Contains("uses its last time vector", run.Warnings());
    }

    [Theory]
    [InlineData("model.states=97", "more than the 96 times")]
    [InlineData("model.channel_rank=17", "16 channels")]
    [InlineData("model.subject_rank=6", "5 subjects")]
    [InlineData("model.map=[1, 6]", "5 subjects")]
    [InlineData("model.map=1", "two numbers")]
    [InlineData("model.top_edges=2.5", "neither a fraction nor a count")]
    public async Task ASettingThatCannotWorkIsRefusedByName(string setting, string cause)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => SimulateAsync(setting));
        Assert.Contains(setting.Split('=')[0], error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task OneSubjectCannotBeResampled()
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            SimulateAsync("simulate.subjects=1", "model.resamples=50")
        );
        Assert.Contains("model.resamples = 50 draws from the subjects", error.Message);
    }

    private static Task<StudyRun> SimulateAsync(params string[] settings) =>
        StudyRun.OfAsync(Simulated, null, settings);
}
