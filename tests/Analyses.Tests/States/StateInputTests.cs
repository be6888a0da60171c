using System.Globalization;
using Polyad.Analyses.States;
using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.States;

public sealed class StateInputTests : IDisposable
{
    private const string Trials = """
        analysis = "states"
        [input]
        files = "{subject}.npy"
        axes = ["trial", "channel", "time"]
        rate = 100
        start = -1
        [model]
        states = 2
        resamples = 0
        [output]
        tensors = true
        """;

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TheRealEegHasABoundaryJustAfterTheCue()
    {
        Prerequisite.SharedData("eegmmidb");
        var run = await CohortRuns.ExampleAsync("movement-states.toml", "model.resamples=0");
        Assert.Contains(run.Numbers("states", "start"), start => start is > 0 and <= 0.2);
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task TheDemoFindsItsFourStates()
    {
        var study = StateDemo.Write(DemoFiles.In(folder.Root));
        var run = await StudyRun.OfAsync(study, folder.Root, "model.resamples=0");
        Assert.Equal([-1, -0.4, 0, 0.6], run.Numbers("states", "start"), (planted, found) =>
            Math.Abs(planted - found) < 0.03
        );
        Assert.Contains("support every boundary", run.Findings());
        Assert.Equal(
            ["F3", "F4", "Fp1", "Fp2", "Fz"],
            run.At("states.2.hubs").EnumerateArray().Select(hub => hub.GetString()).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task LockingOverTrialsEqualsSciPysOnTheSameFilteredSignal()
    {
        Write("a.npy", 12, 201);
        var run = await StudyRun.OfAsync(Trials, folder.Root, "preprocess.bandpass=[0, 50]", "transform.step=0.02");
        run.SaveTo(folder.Root);
        var worst = Prerequisite.Python(
            """
            import sys, numpy as np, scipy.signal
            phase = np.angle(scipy.signal.hilbert(np.load(sys.argv[1] + '/a.npy')))[:, :, ::2]
            expected = abs(np.exp(1j * (phase[:, :, None] - phase[:, None])).mean(0)) * (1 - np.eye(4))[:, :, None]
            print(abs(np.load(sys.argv[1] + '/tensors/a.npy') - expected).max())
            """,
            folder.Root
        );
        Assert.InRange(double.Parse(worst, CultureInfo.InvariantCulture), 0, 1e-6);
        Assert.Equal([-1, -0.98], run.Numbers("axes.time")[..2]);
    }

    [Theory]
    [InlineData("hilbert")]
    [InlineData("morlet")]
    [InlineData("rid-rihaczek")]
    public async Task TooFewTrialsGetAWarning(string method)
    {
        Write("a.npy", 8, 200);
        Write("b.npy", 30, 200);
        var run = await StudyRun.OfAsync(Trials, folder.Root, $"transform.method=\"{method}\"");
        Assert.Contains(
            "Too few trials for phase locking in a (8): with 8, unrelated channels show about 0.31",
            run.Warnings()
        );
        Assert.Equal(0.31, run.Npy("tensors/a.npy").Values.Where(value => value > 0).Average(), 0.04);
    }

    [Fact]
    public async Task AnArrayWithoutARateIsTimedByItsIndices()
    {
        folder.Npy(
            "a.npy",
            [2, 6, 3],
            [.. Enumerable.Range(0, 36).Select(index => index % 3 == (index / 3 % 6 < 2 ? 0 : 2) ? 0.9 : 0.1)]
        );
        var run = await StudyRun.OfAsync(
            Trials,
            folder.Root,
            "input.axes=[\"subject\", \"time\", \"edge\"]",
            "input.rate=",
            "input.start=",
            "model.channel_rank=3"
        );
        Assert.Equal([0, 2], run.Numbers("states", "start"));
    }

    [Theory]
    [InlineData(1, 200, "seed=1", "only one trial")]
    [InlineData(5, 150, "seed=1", "differ in length")]
    [InlineData(5, 200, "epochs.baseline=[-1, 0]", "epochs.baseline")]
    public async Task TrialsThatCannotWorkAreRefused(int trials, int samples, string setting, string words)
    {
        Write("a.npy", 5, 200);
        Write("b.npy", trials, samples);
        Assert.Contains(
            words,
            (await Assert.ThrowsAsync<InputException>(() => StudyRun.OfAsync(Trials, folder.Root, setting))).Message
        );
    }

    private void Write(string path, int trials, int samples) =>
        folder.Npy(path, [trials, 4, samples], InputFolder.Noise(4 * trials, samples, trials).Values);
}
