using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Tests.Decompose;

/// <summary>What the reports say where the evidence for a rank gives out.</summary>
public sealed class RankEvidenceTests
{
    [Fact]
    public async Task NoiseIsNotSaidToBePredicted()
    {
        using var folder = new InputFolder();
        folder.Npy("noise.npy", [16, 16, 16], InputFolder.Noise(16, 256).Values);
        var run = await StudyRun.OfAsync(
            """
            analysis = "decompose"
            input = { files = "noise.npy" }
            model = { max_rank = 2, max_iterations = 20 }
            """,
            folder.Root
        );
        Assert.Contains("No rank predicts hidden entries", run.Text("report.html"));
        Assert.Equal([false], run.Verdicts("component"));
    }

    [Fact]
    public async Task NoiseThatIsCorrelatedAlongOneAxisGetsTheLowestRankAndNoSupport()
    {
        var random = new SeededRandom(1);
        using var folder = new InputFolder();
        folder.Npy(
            "x.npy",
            [20, 20, 40],
            [.. Enumerable.Range(0, 400).SelectMany(_ => Autoregression.Series(40, 0.9, random))]
        );
        var run = await StudyRun.OfAsync("analysis = 'decompose'\ninput.files = 'x.npy'", folder.Root);
        Assert.Equal(1, run.Number("rank"));
        Assert.Equal([false], run.Verdicts("component"));
    }

    [Fact]
    public async Task TheMeanOfPositiveNoiseIsNoComponent()
    {
        using var folder = new InputFolder();
        folder.Npy("x.npy", [16, 16, 16], [.. InputFolder.Noise(16, 256).Values.Select(value => value * value)]);
        var run = await StudyRun.OfAsync(
            "analysis = 'decompose'\ninput.files = 'x.npy'",
            folder.Root,
            "model.max_rank=2"
        );
        Assert.Equal([false], run.Verdicts("component"));
    }

    [Fact]
    public async Task NoiseThatNoMarginCanClearIsNotTested()
    {
        var random = new SeededRandom(1);
        using var folder = new InputFolder();

        // Channels share their noise, and a matrix has no third axis to cut.
        var common = Autoregression.Series(400, 0, random);
        var bands = Autoregression.Series(12 * 400, 0, random);
        folder.Npy(
            "x.npy",
            [30, 400],
            Matrix.Create(30, 400, (row, time) => common[time] + bands[row / 3 * 400 + time]).Values
        );
        var run = await StudyRun.OfAsync(
            "analysis = 'decompose'\ninput = { files = 'x.npy', axes = ['channel', 'time'] }\nmodel.max_rank = 1",
            folder.Root
        );
        Assert.All(run.Verdicts("component"), verdict => Assert.Null(verdict));
        Assert.Contains("No test could be made", run.Text("report.html"));
    }

    [Theory]
    [InlineData("model.rank=3", false)]
    [InlineData("model.max_rank=3", true)]
    public async Task CoreConsistencyIsNotTrustedBeyondTheShortestAxis(string setting, bool warned)
    {
        // Three networks in two channels, each with a band and times of its own.
        double[][] loadings =
        [
            [1, 0],
            [0, 1],
            [0.3, 0.2],
        ];
        using var folder = new InputFolder();
        folder.Npy(
            "session.npy",
            [2, 9, 30],
            Matrix.Create(18, 30, (row, time) => row % 9 / 3 == time / 10 ? loadings[time / 10][row / 9] : 0).Values
        );
        var run = await StudyRun.OfAsync(
            """
            analysis = "networks"
            input = { files = "session.npy", axes = ["channel", "frequency", "time"] }
            """,
            folder.Root,
            setting
        );
        Assert.DoesNotContain(run.Result.Warnings, warning => warning.Contains("below 90%", StringComparison.Ordinal));
        Assert.Equal(
            warned,
            run.Result.Warnings.Any(warning => warning.Contains("shortest axis", StringComparison.Ordinal))
        );
    }
}
