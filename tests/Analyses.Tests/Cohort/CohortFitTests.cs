using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using static Polyad.Analyses.Tests.Cohort.CohortRuns;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class CohortFitTests
{
    [Fact]
    public async Task PlantedFactorsComeBackWithUnequalRanksLengthsAndSharedCounts()
    {
        string[] size = ["rank=[5, 4, 6, 4]", "shared=[3, 2]"];
        var run = await SimulateAsync([
            .. size.Select(key => "simulate." + key),
            .. size.Select(key => "model." + key),
            "simulate.frames=[80, 60, 90, 70]",
            "model.starts=4",
        ]);
        Assert.InRange(run.Number("congruence"), 0.97, 1);
        Assert.Equal([5, 4, 6, 4], run.Numbers("subjects", "rank"));
        Assert.Equal([16, 12, 60], run.Numbers("subjects.1.shape"));
        Assert.Equal([3, 2], run.Numbers("shared"));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(2, 4)]
    [InlineData(0, 3)]
    [InlineData(0, 0)]
    [InlineData(6, 6)]
    public async Task ComponentsAreOrderedSharedFirstAndAddUpToTheModel(int maps, int spectra)
    {
        var run = await SimulateAsync(
            "simulate.rank=6",
            "model.rank=6",
            $"model.shared=[{maps}, {spectra}]",
            "model.max_iterations=20",
            "output.tensors=true",
            "stability.runs=2"
        );
        string[] names = ["S01", "S02", "S03", "S04"];
        var shares = new Matrix(4, 6);
        foreach (var (subject, name) in names.Index())
        {
            var channel = run.Npy($"factors/{name}/channel.npy");
            var frequency = run.Npy($"factors/{name}/frequency.npy");
            var time = run.Npy($"factors/{name}/time.npy");
            var tensor = run.Npy($"tensors/{name}.npy");
            var residual = Matrix.Create(tensor.Rows, tensor.Columns, (row, frame) =>
                tensor[row, frame]
                - Enumerable.Range(0, 6).Sum(r => channel[row / 12, r] * frequency[row % 12, r] * time[frame, r])
            );
            Assert.Equal(
                1 - Vectors.Norm(residual.Values) / Vectors.Norm(tensor.Values),
                run.Number($"subjects.{subject}.fit"),
                1e-5
            );
            for (var r = 0; r < 6; r++)
            {
                Assert.Equal(1, Vectors.Norm(channel.Column(r)) * Vectors.Norm(frequency.Column(r)), 1e-9);
                Assert.Equal(
                    r < maps || subject == 0,
                    channel.Column(r).SequenceEqual(run.Npy("factors/S01/channel.npy").Column(r))
                );
                Assert.Equal(
                    r < spectra || subject == 0,
                    frequency.Column(r).SequenceEqual(run.Npy("factors/S01/frequency.npy").Column(r))
                );
                shares[subject, r] = Math.Pow(Vectors.Norm(time.Column(r)) / Vectors.Norm(tensor.Values), 2);
            }
        }

        var both = Math.Min(maps, spectra);
        var either = Math.Max(maps, spectra);
        double[] means = [.. Enumerable.Range(0, 6).Select(r => shares.Column(r).Average())];
        double[][] groups =
        [
            means[..both],
            means[both..either],
            .. Enumerable.Range(0, 4).Select(subject => shares.Row(subject)[either..].ToArray()),
        ];
        Assert.All(groups, group => Assert.Equal(group.OrderDescending(), group));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task TheSolversSettingsTakeEffect()
    {
        var plain = await SimulateAsync("model.accelerate=false", "model.tolerance=0", "model.max_iterations=12");
        Assert.Equal((12, "max-iterations"), (plain.Number("iterations"), plain.At("stop").GetString()));
        Assert.Contains("A fit ended after 12 sweeps.", plain.Text("report.html"));
        Assert.Empty(plain.Result.Warnings);

        var quick = await SimulateAsync("model.max_iterations=12");
        var best = await SimulateAsync("model.max_iterations=12", "model.starts=8");
        Assert.True(plain.Number("fit") < quick.Number("fit") && quick.Number("fit") < best.Number("fit"));
        Assert.Contains("Raise model.max_iterations", quick.Warnings());
        Assert.True(
            (await SimulateAsync("model.tolerance=0.01")).Number("iterations")
                < (await SimulateAsync()).Number("iterations")
        );

        var wide = await SimulateAsync("model.max_iterations=12", "model.precision=\"double\"");
        Assert.InRange(Math.Abs(wide.Number("fit") - quick.Number("fit")), 1e-15, 1e-4);
        Assert.Equal(quick.Bytes("report.html"), (await SimulateAsync("model.max_iterations=12")).Bytes("report.html"));
        Assert.NotEqual(quick.Number("fit"), (await SimulateAsync("model.max_iterations=12", "seed=2")).Number("fit"));
    }

    [Fact]
    public async Task TheSimulatorsNoiseAndFloorAreAsAsked()
    {
        Assert.Equal(0.99, (await SimulateAsync("simulate.snr=40", "model.starts=4")).Number("fit"), 0.001);
        var peaks = await SimulateAsync("simulate.background=0");
        var floors = await SimulateAsync("simulate.background=5");
        Assert.True(Likeness(peaks) < 0.5 && Likeness(floors) > 0.5);

        static double Likeness(StudyRun run) =>
            Vectors.Cosine(
                run.Npy("factors/S01/frequency.npy").Column(0),
                run.Npy("factors/S01/frequency.npy").Column(2)
            );
    }

    [Fact]
    public async Task WithoutScalingALoudSubjectTakesTheSharedComponentAndIsFlagged()
    {
        using var folder = new ScratchFolder();
        var random = new SeededRandom(1);
        foreach (var (name, channel, size) in new[] { ("a", 0, 1), ("b", 0, 1), ("c", 0, 1), ("loud", 3, 100) })
        {
            WriteArray(folder, name, [5, 4, 30], (i, j, k) =>
                size * ((i == channel && j == 1 ? 2 + Math.Sin(k) : 0) + 0.01 * random.NextDouble())
            );
        }

        var equal = await StudyRun.OfAsync(Arrays, folder.Root, "model.rank=1", "model.starts=3");
        var raw = await StudyRun.OfAsync(Arrays, folder.Root, "model.rank=1", "model.scale=\"none\"");
        Assert.True(equal.Npy("factors/a/channel.npy")[0, 0] > 0.99 && raw.Npy("factors/a/channel.npy")[3, 0] > 0.99);
        Assert.Contains("loud fits badly", equal.Warnings());
        Assert.Contains("loud dominates", raw.Warnings());
        Assert.Contains("mostly from one subject: component 0 from loud", raw.Findings());
    }

    [Theory]
    [InlineData("flat channel", 2)]
    [InlineData("constant", 2)]
    [InlineData("zero", 2)]
    [InlineData("noise", 9)]
    public async Task DegenerateTensorsGiveFiniteResults(string kind, int rank)
    {
        using var folder = new ScratchFolder();
        var random = new SeededRandom(1);
        foreach (var name in new[] { "a", "b" })
        {
            WriteArray(folder, name, [4, 3, 20], (i, _, _) => kind == "constant" ? 7
                : (kind, name) == ("zero", "a") || (kind == "flat channel" && i == 2) ? 0
                : random.NextDouble());
        }

        folder.Write(
            "stimulus.csv",
            "time,x\n" + string.Concat(Enumerable.Range(0, 20).Select(time => $"{time},{time * time % 7}\n"))
        );
        var run = await StudyRun.OfAsync(
            Arrays,
            folder.Root,
            $"model.rank={rank}",
            "model.shared=2",
            "stability.runs=2",
            "input.rate=1",
            "stimulus.file=\"stimulus.csv\""
        );
        Assert.InRange(run.Number("fit"), 0, 1);
        Assert.All(run.Paths.Where(path => path.EndsWith(".npy", StringComparison.Ordinal)), path =>
            Assert.All(run.Npy(path).Values, value => Assert.True(double.IsFinite(value)))
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Fact]
    public async Task MaskedEntriesAreLeftOutOfTheFit()
    {
        using var folder = new ScratchFolder();
        foreach (var name in new[] { "a", "b" })
        {
            WriteArray(folder, name, [4, 3, 20], (i, j, k) =>
                (i + j + k) % 7 == 0 ? double.NaN : (i + 1) * (j + 1) * (2 + Math.Sin(k))
            );
        }

        Assert.InRange(
            (await StudyRun.OfAsync(Arrays, folder.Root, "model.rank=1", "input.missing=\"mask\"")).Number("fit"),
            0.999,
            1
        );
        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            StudyRun.OfAsync(Arrays, folder.Root, "model.rank=\"auto\"", "input.missing=\"mask\"")
        );
        Assert.Contains("no missing entries", refusal.Message);
    }

    [Fact]
    public async Task RanksAndSharedCountsAreFoundFromTheData()
    {
        string[] cohort =
        [
            "simulate.channels=40",
            "simulate.frequencies=40",
            "simulate.subjects=3",
            "simulate.rank=[4, 5, 6]",
            "model.rank=\"auto\"",
        ];
        var run = await SimulateAsync([.. cohort, "model.shared=\"auto\""]);
        Assert.Equal([4, 5, 6], run.Numbers("subjects", "rank"));
        Assert.Equal([3, 3], run.Numbers("shared"));
        Assert.Empty(run.Result.Warnings);
        Assert.Contains("Description length", run.Text("report.html"));
        Assert.Contains("Correlation of matched components", run.Text("report.html"));

        var bounded = await SimulateAsync([.. cohort, "model.max_rank=5", "model.shared=5", "model.max_iterations=5"]);
        Assert.Equal([5, 5, 5], bounded.Numbers("subjects", "rank"));
        Assert.Contains("S03 was cut to model.max_rank = 5; the estimate was 6", bounded.Warnings());
        Assert.Contains("S01 was raised to hold model.shared; the estimate was 4", bounded.Warnings());
    }

    [Fact]
    public async Task ACollapsedEstimateIsAWarning() =>
        Assert.Contains(
            "MDL collapsed",
            (
                await SimulateAsync(
                    "simulate.snr=-10",
                    "model.rank=\"auto\"",
                    "model.shared=1",
                    "model.max_iterations=5"
                )
            ).Warnings()
        );

    [Theory]
    [InlineData("model.shared = 5 is above model.rank, 4", "model.shared=5")]
    [InlineData("above the least model.rank, 2", "model.rank=[4, 4, 2, 4]")]
    [InlineData("above model.max_rank", "model.rank=\"auto\"", "model.max_rank=2")]
    [InlineData("model.rank has 2 numbers for 4 subjects", "model.rank=[4, 4]")]
    [InlineData("model.shared has 3 numbers", "model.shared=[1, 1, 1]")]
    [InlineData("model.max_rank = 9 applies only", "model.max_rank=9")]
    [InlineData("there is only one", "simulate.subjects=1", "model.shared=\"auto\"")]
    [InlineData("simulate.shared = 9 is above", "simulate.shared=9")]
    [InlineData("simulate.response = 0.5 needs a feature", "simulate.response=0.5")]
    [InlineData("transform does not apply", "transform.window=2")]
    [InlineData("input does not apply", "input.files=\"x.edf\"")]
    [InlineData("Set simulate.features", "stimulus.alpha=0.01")]
    [InlineData("Use at least 19", "simulate.features=1", "stimulus.surrogates=18")]
    [InlineData("stimulus.events", "simulate.features=1", "stimulus.events=\"T1\"")]
    [InlineData("the limit is 100,000 fits", "model.starts=1000", "stability.runs=1000")]
    [InlineData("at least 4 subjects", "simulate.subjects=3", "stability.splits=2")]
    public async Task SettingsThatCannotWorkAreRefusedByName(string message, params string[] settings) =>
        Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => SimulateAsync(settings))).Message);
}
