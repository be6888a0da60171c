using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Studies;
using static Polyad.Analyses.Tests.Decompose.Outputs;

namespace Polyad.Analyses.Tests.Decompose;

public sealed class DecomposeTests : IDisposable
{
    private static readonly int[] Shape = [8, 40, 12];
    private static readonly string[] Axes = ["a", "b", "c"];

    private readonly ScratchFolder folder = new();
    private readonly double[] values;

    public DecomposeTests()
    {
        var random = new SeededRandom(1);
        Matrix[] factors = [.. Shape.Select(length => Matrix.Create(length, 3, (_, _) => 0.3 + random.NextNormal()))];
        values = [.. Expand(factors).Select(value => value + 0.2 * random.NextNormal())];
        Save(folder["x.npy"], Shape, values);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, 0.403259, 99.99, 100.01)]
    [InlineData(2, 0.636317, 99.9, 100.01)]
    [InlineData(3, 0.97495, 99.75, 99.9)]
    [InlineData(4, double.NaN, double.NegativeInfinity, 0)]
    public async Task AminoAcidsGiveThePublishedFits(
        int rank,
        double fit,
        double leastConsistency,
        double mostConsistency
    )
    {
        var run = await StudyRun.OfAsync(
            $"analysis = 'decompose'\ninput.files = 'aminoacids.npy'\nmodel.rank = {rank}",
            Prerequisite.SharedData("tensors")
        );
        Assert.InRange(run.Number("fit"), double.IsNaN(fit) ? 0.975 : fit - 5e-6, double.IsNaN(fit) ? 1 : fit + 5e-6);
        Assert.InRange(run.Number("core_consistency"), leastConsistency, mostConsistency);
    }

    [Fact]
    public async Task AminoAcidsComeBackWholeWithThirtyPercentHidden()
    {
        var (shape, whole) = Npy(Prerequisite.SharedData("tensors/aminoacids.npy"));
        var random = new SeededRandom(3);
        Save(folder["x.npy"], shape, [.. whole.Select(value => random.NextDouble() < 0.3 ? double.NaN : value)]);
        var run = await RunAsync("model.rank=3", "input.missing='mask'");
        Assert.InRange(Fit(whole, Expand(run.Factors("x", Axes))), 0.9745, 0.975);
        Assert.InRange(run.Number("core_consistency"), 99, 100);
    }

    [Fact]
    public async Task KineticRunsWithItsOwnMask()
    {
        var run = await StudyRun.OfAsync(
            "analysis = 'decompose'\n[input]\nfiles = 'Kinetic.npy'\nmask = 'Kinetic_missing.npy'\n[model]\nrank = 3\nmax_iterations = 60",
            Prerequisite.SharedData("tensors")
        );
        var data = Npy(Prerequisite.SharedData("tensors/Kinetic.npy")).Values;
        var mask = Npy(Prerequisite.SharedData("tensors/Kinetic_missing.npy")).Values;
        var model = Expand(
            run.Factors(
                "Kinetic",
                [
                    .. run
                        .Summary.GetProperty("tensors")[0]
                        .GetProperty("axes")
                        .EnumerateArray()
                        .Select(axis => axis.GetString()!),
                ]
            )
        );
        Assert.Equal(
            Fit([.. data.Where((_, index) => mask[index] == 0)], [.. model.Where((_, index) => mask[index] == 0)]),
            run.Number("fit"),
            1e-5
        );
        Assert.True(run.Number("fit") > 0.95);
    }

    [Theory]
    [InlineData("cp")]
    [InlineData("srscpd")]
    [InlineData("rho-pca")]
    public async Task TheFactorsAddUpToTheReportedFit(string method)
    {
        var run = await RunAsync($"model.method='{method}'", "model.rank=3");
        Assert.Equal(Fit(values, Expand(run.Factors("x", Axes))), run.Number("fit"), 1e-5);
        Assert.True(run.Number("fit") > (method == "rho-pca" ? 0.7 : 0.85));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("hosvd")]
    [InlineData("tucker")]
    public async Task TuckerModelsAgreeWithNumPy(string method)
    {
        var run = await RunAsync($"model.method='{method}'", "model.rank=[2, 3, 2]", "model.precision='double'");
        run.SaveTo(folder["results"]);
        var fits = Prerequisite
            .Python(
                """
                import sys, numpy as np
                x = np.load(sys.argv[1] + '/x.npy')
                core, *ours = [np.load(f'{sys.argv[1]}/results/factors/x/{name}.npy') for name in ('core', 'a', 'b', 'c')]
                lead = lambda t, n: np.linalg.svd(np.moveaxis(t, n, 0).reshape(t.shape[n], -1), full_matrices=False)[0][:, :core.shape[n]]
                times = lambda t, u: np.einsum('ijk,ia,jb,kc->abc', t, *u, optimize=True)
                u = [lead(x, n) for n in range(3)]
                for step in range(300 if sys.argv[2] == 'tucker' else 0):
                    n = step % 3
                    u[n] = lead(times(x, [np.eye(len(f)) if m == n else f for m, f in enumerate(u)]), n)
                for g, f in ((core, ours), (times(x, u), u)):
                    print(1 - np.linalg.norm(x - times(g, [one.T for one in f])) / np.linalg.norm(x))
                """,
                folder.Root,
                method
            )
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(fits, fit =>
            Assert.Equal(double.Parse(fit, System.Globalization.CultureInfo.InvariantCulture), run.Number("fit"), 1e-5)
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("cp")]
    [InlineData("srscpd")]
    [InlineData("tucker")]
    public async Task HiddenBoxesFindTheRankThoughNeighboursShareTheirNoise(string method)
    {
        var random = new SeededRandom(2);
        var noise = values.Chunk(2).SelectMany(_ => Enumerable.Repeat(0.4 * random.NextNormal(), 2));
        Save(folder["x.npy"], Shape, [.. values.Zip(noise, (value, shared) => value + shared)]);
        Assert.Equal(3, RankOf(await RunAsync($"model.method='{method}'")));
        var capped = await RunAsync($"model.method='{method}'", "model.max_rank=2");
        Assert.Equal(2, RankOf(capped));
        Assert.Contains(capped.Result.Warnings, warning =>
            warning.Contains("model.max_rank", StringComparison.Ordinal)
        );

        static int RankOf(StudyRun run) => run.Factors("x", "b")[0].Columns;
    }

    [Theory]
    [InlineData("cp")]
    [InlineData("rho-pca")]
    public async Task PenaltiesActOnAnyAxis(string method)
    {
        string[] common = [$"model.method='{method}'", "model.rank=1"];
        var plain = (await RunAsync(common)).Factors("x", Axes);
        var penalised = (
            await RunAsync([.. common, "model.sparsity={ b = 0.4 }", "model.smoothness=[0, 0, 10]"])
        ).Factors("x", Axes);
        Assert.Equal([false, true, false], penalised.Select(factor => factor.Values.Contains(0)));
        Assert.True(
            Roughness(penalised[2].Values) / penalised[2].Values.Sum(x => x * x)
                < 0.5 * Roughness(plain[2].Values) / plain[2].Values.Sum(x => x * x)
        );
    }

    [Fact]
    public async Task ComponentsBeyondTheTrueRankAreSaidToPredictNothing()
    {
        var run = await RunAsync("model.rank=4", "model.validate=true");
        Assert.Equal([true, true, true, false], run.Verdicts("component"));
        Assert.Contains("Component 3 is not supported", run.Text("report.html"));
        Assert.Equal("3", run.Csv("tables/tensors.csv")[0]["supported_rank"]);
        Assert.All((await RunAsync("model.rank=4")).Verdicts("component"), verdict => Assert.Null(verdict));
    }

    [Fact]
    public async Task TheSolversSettingsHaveTheirEffects()
    {
        Assert.True(
            (await RunAsync("model.rank=2", "model.nonnegative=true"))
                .Factors("x", Axes)
                .All(factor => factor.Values.Min() >= 0)
        );
        string[] brief = ["model.rank=3", "model.tolerance=0", "model.max_iterations=7"];
        var plain = await RunAsync([.. brief, "model.accelerate=false"]);
        Assert.Equal(7, plain.Number("iterations"));
        Assert.NotEqual(plain.Number("fit"), (await RunAsync(brief)).Number("fit"));
        Assert.True(
            (await RunAsync([.. brief, "model.accelerate=false", "model.starts=6"])).Number("fit") > plain.Number("fit")
        );
        Assert.True(
            (await RunAsync("model.rank=3", "model.tolerance=0.1")).Number("iterations")
                < (await RunAsync("model.rank=3")).Number("iterations")
        );
    }

    [Fact]
    public async Task TwoLongAxesAndTwoShorterThanTheRankNeedLittleMemory()
    {
        var random = new SeededRandom(1);
        int[] shape = [512, 3, 3, 512];
        Save(
            folder["x.npy"],
            shape,
            Expand([.. shape.Select(length => Matrix.Create(length, 4, (_, _) => random.NextNormal()))])
        );
        const string Study =
            "analysis = 'decompose'\ninput.files = 'x.npy'\nmodel.rank = 4\nmodel.starts = 2\nmodel.max_iterations = 40";
        var plain = MemoryOf(Study + "\nmodel.accelerate = false");
        Assert.InRange(plain, 4 * 512 * 9 * 512, 11_000_000);

        // Compression adds a core of 16 x 4,608 and its basis.
        Assert.InRange(MemoryOf(Study) - plain, 1, 1_000_000);
        var run = await StudyRun.OfAsync(Study, folder.Root);
        Assert.True(run.Number("fit") > 0.999);
        Assert.DoesNotContain(run.Result.Warnings, warning =>
            warning.Contains("core consistency", StringComparison.Ordinal)
        );

        long MemoryOf(string study) =>
            AnalysisCatalog.Parse(study, "study.toml", []).Plan(new DiskFiles(folder.Root)).MemoryBytes;
    }

    [Fact]
    public async Task ComponentsThatCancelAreWarnedOf()
    {
        // a∘a∘b + a∘b∘a + b∘a∘a has rank 3, and is a limit of tensors of rank 2.
        Save(folder["x.npy"], [2, 2, 2], [0, 1, 1, 0, 1, 0, 0, 0]);
        Assert.Contains((await RunAsync("model.rank=2")).Result.Warnings, warning =>
            warning.Contains("degenerate", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("cp", 0)]
    [InlineData("srscpd", 3)]
    [InlineData("tucker", 0)]
    [InlineData("rho-pca", 3)]
    public async Task AConstantTensorGivesFiniteResults(string method, double value)
    {
        Save(folder["x.npy"], [3, 4, 2], [.. Enumerable.Repeat(value, 24)]);
        var run = await RunAsync($"model.method='{method}'", $"model.rank={(method == "tucker" ? 2 : 5)}");
        Assert.Equal(1, run.Number("fit"), 1e-3);
        Assert.All(run.Factors("x", Axes), factor => Assert.True(factor.Values.All(double.IsFinite)));
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    [Theory]
    [InlineData("asks for 9 on the axis \"a\"", "model.method='tucker'", "model.rank=9")]
    [InlineData("has 2 values for the axes a, b and c", "model.method='hosvd'", "model.rank=[1, 2]")]
    [InlineData("must be one number", "model.rank=[1, 2, 2]")]
    [InlineData("must be a number for the method hosvd", "model.method='hosvd'")]
    [InlineData(
        "model.nonnegative = true does not apply to model.method = \"tucker\"",
        "model.method='tucker'",
        "model.nonnegative=true"
    )]
    [InlineData("model.max_rank = 4 applies only", "model.rank=2", "model.max_rank=4")]
    [InlineData("model.validate = true applies only to a given rank", "model.validate=true")]
    [InlineData("names the axis \"d\"", "model.sparsity={ d = 0.1 }")]
    [InlineData("only rho-pca can choose", "model.sparsity={ a = [0.1, 0.2] }")]
    [InlineData("needs every entry", "model.method='rho-pca'", "model.rank=1", "input.missing='mask'")]
    public async Task SettingsThatCannotApplyAreRefusedByName(string expected, params string[] settings) =>
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => RunAsync(settings))).Message);

    [Fact]
    public async Task ASweepOverMethodsDropsWhatEachDoesNotUse()
    {
        var rows = (
            await RunAsync("model.rank=2", "model.starts=2", "sweep.model.method=['cp', 'tucker', 'hosvd', 'rho-pca']")
        ).Csv("tables/sweep.csv");
        Assert.Equal(["ok", "ok", "ok", "ok"], rows.Select(row => row["status"]));
    }

    [Theory]
    [InlineData(
        "model.nonnegative = true",
        "model.method='tucker'",
        "model.nonnegative=true",
        "sweep.model.rank=[1, 2]"
    )]
    [InlineData("model.max_rank = 4", "model.rank=2", "model.max_rank=4", "sweep.model.method=['cp', 'tucker']")]
    public async Task ASweepRefusesWhatItsOwnAxesDoNotExplain(string expected, params string[] settings) =>
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => RunAsync(settings))).Message);

    [Fact]
    public async Task NoAxisTakesTheFileOfAnotherOrOfTheCore()
    {
        Save(folder["x.npy"], [2, 2, 2, 2], [.. Enumerable.Range(0, 16).Select(index => Math.Sin(index))]);
        var run = await RunAsync(
            "input.axes=['channel', 'channel', 'channel_2', 'core']",
            "model.method='hosvd'",
            "model.rank=1"
        );
        Assert.Equal(
            ["channel", "channel_2", "channel_2_2", "core_2", "core"],
            run.Paths.Where(path => path.StartsWith("factors/", StringComparison.Ordinal))
                .Select(Path.GetFileNameWithoutExtension)
        );
    }

    [Fact]
    public async Task TheDemoFindsItsThreeRhythms()
    {
        var run = await DemoAsync("decompose", folder);
        Assert.Equal(3, run.Number("rank"));
        Assert.Equal([true, true, true], run.Verdicts("component"));
        Assert.All(["Oz, 10 Hz, 0.2 s", "C3, 22 Hz, 0.8 s", "Fz, 6 Hz, 0.45 s"], peak =>
            Assert.Contains(peak, string.Concat(run.Result.Findings))
        );
        ReportCheck.HasSoundFigures(run.Text("report.html"));
    }

    private Task<StudyRun> RunAsync(params string[] settings) =>
        StudyRun.OfAsync(
            "analysis = 'decompose'\n[input]\nfiles = 'x.npy'\naxes = ['a', 'b', 'c']",
            folder.Root,
            settings
        );
}
