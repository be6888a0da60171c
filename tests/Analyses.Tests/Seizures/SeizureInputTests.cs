using System.Globalization;
using Polyad.Analyses.Seizures;
using Polyad.Analyses.Tests.Cohort;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Tests.Seizures;

public sealed class SeizureInputTests : IDisposable
{
    private const string Recordings = """
        analysis = "seizures"
        [input]
        files = "{seizure}.edf"
        [transform]
        band = [8, 16]
        window = 2
        [model]
        method = "mean"
        clusters = 2
        [output]
        tensors = true
        """;

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TheRealEcogGivesTheLockingThatSciPyDoes()
    {
        var data = Prerequisite.SharedData("seizure-ecog");
        var run = await CohortRuns.ExampleAsync(
            "seizure-ecog.toml",
            "output.tensors=true",
            "preprocess.notch=",
            "model.starts=2"
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
        folder.Npy("taps.npy", [661], Signals.Filters.FirFilter.BandPass(400, 4, 30).Taps);
        run.SaveTo(folder.Root);
        var worst = Prerequisite.Python(
            """
            import sys, numpy as np, scipy.io, scipy.signal
            x = scipy.io.loadmat(sys.argv[1] + '/seizure4.mat')['ict_eeg_raw'].T
            x = np.pad(x - x.mean(0), ((0, 0), (330, 330)), 'reflect', reflect_type='odd')
            phase = np.angle(scipy.signal.hilbert(scipy.signal.fftconvolve(x, np.load(sys.argv[2] + '/taps.npy')[None], 'valid', axes=1)))
            z = np.exp(1j * phase)
            expected = np.array([abs(w @ w.conj().T)[np.triu_indices(76, 1)] / 800 for w in (z[:, t:t + 800] for t in range(0, 3201, 100))]).T
            print(abs(np.load(sys.argv[2] + '/tensors/seizure4.npy') - expected).max())
            """,
            data,
            folder.Root
        );
        Assert.InRange(double.Parse(worst, CultureInfo.InvariantCulture), 0, 1e-5);
    }

    [Fact]
    public async Task TheDemoFindsItsThreeStagesAroundTheOnsets()
    {
        var study = SeizureDemo.Write(DemoFiles.In(folder.Root));
        var run = await StudyRun.OfAsync(study, folder.Root);
        Assert.Equal([248, 3, 10, 15], run.Numbers("clusters", "size"));
        Assert.All(Enumerable.Range(1, 3), cluster =>
            Assert.True(run.At($"clusters.{cluster}.supported").GetBoolean())
        );
        Assert.Equal(
            ["LA1", "LA2", "LA3"],
            run.Csv("tables/channels.csv")[..3].Select(row => row["channel"]).Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            [-25, 0, 20],
            Enumerable.Range(1, 3).Select(cluster => run.Number($"clusters.{cluster}.onset")),
            (planted, found) => Math.Abs(planted - found) <= 2
        );
        Assert.Equal(
            ["LA1 LA2", "LA1 LA3", "LA2 LA3"],
            run.Csv("tables/edges.csv")
                .Where(row => row["cluster"] == "1")
                .Select(row => $"{row["channel_a"]} {row["channel_b"]}")
        );
    }

    [Fact]
    public async Task EveryWayToPhaseFindsTheLockedPairAndGivesItsOwnValues()
    {
        Record("a.edf", 20);
        string[][] ways =
        [
            [],
            ["transform.band=[9, 14]"],
            ["transform.method=\"morlet\""],
            ["transform.method=\"morlet\"", "transform.fwhm=3"],
            ["transform.method=\"morlet\"", "transform.resolution=4"],
            ["transform.method=\"rid-rihaczek\""],
            ["transform.method=\"rid-rihaczek\"", "transform.resolution=2"],
        ];
        List<double> values = [];
        foreach (var way in ways)
        {
            var run = await StudyRun.OfAsync(Recordings, folder.Root, way);
            Assert.Equal(
                ["0"],
                run.Csv("tables/edges.csv").Where(row => row["cluster"] == "1").Select(row => row["edge"])
            );
            values.Add(run.Npy("tensors/a.npy")[3, 3]);
        }

        Assert.Distinct(values);
    }

    [Fact]
    public async Task WindowsAreTimedByTheirCentres()
    {
        Record("a.edf", 10);
        var run = await StudyRun.OfAsync(Recordings, folder.Root, "transform.window=3", "transform.step=2.5");
        Assert.Equal([1.5, 4, 6.5], run.Numbers("axes.time"));
        Assert.Empty(run.Result.Warnings);
        Assert.Contains(
            "No band is set",
            (await StudyRun.OfAsync(Recordings, folder.Root, "transform.band=")).Warnings()
        );
        Assert.Contains(
            "Lengthen transform.window",
            (await StudyRun.OfAsync(Recordings, folder.Root, "transform.window=0.1")).Warnings()
        );
    }

    [Fact]
    public async Task FlatChannelsAreNotLockedToEachOther()
    {
        var signals = InputFolder.Noise(4, 1000);
        signals.Values.AsSpan(0, 2000).Fill(7);
        folder.Edf("a.edf", "A B C D", signals);
        var run = await StudyRun.OfAsync(Recordings, folder.Root, "transform.band=");
        Assert.All(run.Npy("tensors/a.npy").Row(0).ToArray(), value => Assert.Equal(0, value));
        Assert.Contains("a: A and B stayed flat", run.Warnings());
    }

    [Fact]
    public async Task SquareNetworksGiveTheirEdgesInOrder()
    {
        folder.Npy("a.npy", [2, 3, 3], [double.NaN, 1, 2, 1, 9, 3, 2, 3, 9, 9, 4, 5, 4, 9, 6, 5, 8, 9]);
        var run = await StudyRun.OfAsync(
            Recordings,
            folder.Root,
            "input.files=\"a.npy\"",
            "input.axes=[\"time\", \"channel\", \"channel\"]",
            "transform.band=",
            "transform.window="
        );
        Assert.Equal([1, 4, 2, 5, 3, 7], run.Npy("tensors/a.npy").Values);
        Assert.Contains("not symmetric", run.Warnings());
    }

    [Fact]
    public async Task ArraysAreSplitBySeizureAndCutToTheChosenChannels()
    {
        double[] values =
        [
            .. from a in Enumerable.Range(0, 4)
            from b in Enumerable.Range(0, 4)
            from rest in Enumerable.Range(0, 6)
            select 10.0 * (a + b) + rest,
        ];
        string[] settings =
        [
            "input.files=\"a.npy\"",
            "input.axes=[\"channel\", \"channel\", \"time\", \"seizure\"]",
            "input.exclude=\"1\"",
            "transform.band=",
            "transform.window=",
        ];
        folder.Npy("a.npy", [4, 4, 2, 3], values);
        var run = await StudyRun.OfAsync(Recordings, folder.Root, settings);
        Assert.Equal([22, 25, 32, 35, 52, 55], run.Npy("tensors/seizure2.npy").Values);
        Assert.Empty(run.Result.Warnings);

        values[20] = double.NaN;
        folder.Npy("a.npy", [4, 4, 2, 3], values);
        Assert.Contains(
            "a.npy has NaN",
            (
                await Assert.ThrowsAsync<InputException>(() => StudyRun.OfAsync(Recordings, folder.Root, settings))
            ).Message
        );
    }

    [Theory]
    [InlineData("input.files=\"?.edf\"", "differ in length: a lasts 10 s, and b 12 s")]
    [InlineData("transform.window=10", "fewer than two windows")]
    [InlineData("transform.band=[8, 50]", "below 50 Hz")]
    [InlineData("transform.fwhm=2", "transform.fwhm")]
    [InlineData("transform.resolution=2", "transform.resolution")]
    [InlineData("transform.step=0.001", "transform.step")]
    [InlineData("preprocess.reject=100", "preprocess.reject")]
    [InlineData("input.channels=[\"A\", \"B\"]", "at least 3")]
    public async Task RecordingsThatCannotWorkAreRefused(string setting, string words)
    {
        Record("a.edf", 10);
        Record("b.edf", 12);
        var error = await Assert.ThrowsAsync<InputException>(() =>
            StudyRun.OfAsync(Recordings.Replace("{seizure}", "a", StringComparison.Ordinal), folder.Root, setting)
        );
        Assert.Contains(words, error.Message);
    }

    private void Record(string path, int seconds) =>
        folder.Edf(
            path,
            "A B C D",
            new CoupledRhythms(4, InputFolder.Rate, 12, 5).Generate(seconds, [new([0, 1], 0, seconds)], new(seconds))
        );
}
