using System.Globalization;
using System.Text.RegularExpressions;
using Polyad.Analyses.Results;
using Polyad.Analyses.Sweeps;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests.Sweeps;

public sealed class SweepRunTests : IDisposable
{
    private const string Simulated = "[simulate]\n[sweep]\n";
    private const string Large = "input = { files = 'a.txt', large = true }\n[sweep]\n";

    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, int> tasks = new() { ["data"] = 0, ["fit"] = 0 };
    private readonly MemoryStore store;
    private InputFile[] inputs = [];
    private Action onFit = () => { };
    private string? changed;

    public SweepRunTests()
    {
        folder.Write("a.txt", "10");
        folder.Write("b.txt", "20");
        store = new MemoryStore(key =>
        {
            var path = inputs.First(input => StoreKey.OfInput(input.Sha256) == key).Path;
            return path == changed ? throw new InputException($"{path} has changed.") : File.OpenRead(folder[path]);
        });
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Simulated + "seed = [1, 2]")]
    [InlineData(Large + "input.files = ['a.txt', 'b.txt']")]
    [InlineData("[sweep]\ninput.files = ['a.txt', 'b.txt']")]
    public async Task ACellEqualsItsStudyRunAloneAndCellsShareTheirData(string sweep)
    {
        var keys = sweep + "\nmodel.rank = [1, 2, 3]";
        var rows = (await RunAsync(keys)).Csv("tables/sweep.csv");
        Assert.Equal((2, 6), (tasks["data"], tasks["fit"]));
        Assert.Equal(6, rows.DistinctBy(row => row["fit"]).Count());
        foreach (var row in rows)
        {
            var alone = await StudyRun.OfAsync(ToyAnalysis.Text(keys), folder.Root, $"sweep.cell={row["cell"]}");
            Assert.Equal(alone.Summary.GetProperty("fit").GetDouble(), Number(row["fit"]));
        }
    }

    [Fact]
    public async Task TheTablesHaveEachCellAndTheMeansOverSeeds()
    {
        var run = await RunAsync(Simulated + "\"model.rank\" = [500, 250]\nseed = [1, 3, 5]");
        Assert.Matches(
            @"^model\.rank,seed,status,fit,acp,cause,cell,fit_seconds\n500,1,ok,1\.5,1,,0,\S+\n500,3,ok,3\.5,1,,1,\S+\n",
            run.Text("tables/sweep.csv")
        );
        Assert.Equal(
            Number(run.Csv("tables/sweep-means.csv")[0]["fit_seconds"]),
            run.Csv("tables/sweep.csv").Take(3).Average(row => Number(row["fit_seconds"])),
            1e-12
        );
        Assert.Equal(
            [("500", "3", 3.5, 2.0), ("250", "3", 3.25, 2.0)],
            run.Csv("tables/sweep-means.csv")
                .Select(row => (row["model.rank"], row["cells"], Number(row["fit"]), Number(row["fit_sd"])))
        );
        Assert.Equal(
            "2.5",
            (await RunAsync("model.rank = 500\n" + Simulated + "seed = [1, 2, 9]"))
                .Csv("tables/sweep-means.csv")
                .Single()["fit_median"]
        );
        Assert.Contains(
            "Averaged over 3 seeds, fit ranges from 3.25 ± 2 (model.rank = 250) to 3.5 ± 2 (model.rank = 500).",
            run.Result.Findings
        );
        Assert.Contains("polyad run study.toml --set sweep.cell=2 ", run.Text("report.html"));
        Assert.Equal(6, run.Summary.GetProperty("sweep").GetProperty("cells").GetInt32());
    }

    [Theory]
    [InlineData(Simulated)]
    [InlineData(Large)]
    public async Task AFailedCellIsARowWithItsCause(string start)
    {
        var run = await RunAsync(
            "model.rank = 2\n"
                + start
                + "cases = [{ model.method = 'refuse' }, { model.method = 'crash' }, { model.shared = 3 }, { model.method = 'rho-pls' }]"
        );
        var rows = run.Csv("tables/sweep.csv");
        Assert.Equal(["failed", "failed", "failed", "ok"], rows.Select(row => row["status"]));
        Assert.Equal(
            ["The data are flat.", "The task failed: A bug.", "model.shared is above the rank. Lower it.", ""],
            rows.Select(row => row["cause"])
        );
        Assert.Equal([false, false, false, true], rows.Select(row => row["fit_seconds"].Length > 0));
        Assert.Equal(["refuse", "crash", "plain", "rho-pls"], rows.Select(row => row["model.method"]));
        Assert.Contains(run.Result.Warnings, warning => warning.StartsWith("3 cells failed", StringComparison.Ordinal));
        Assert.All(run.Paths.Where(path => path is "report.html" or "summary.json" or "tables/sweep.csv"), path =>
            Assert.DoesNotContain("NaN", run.Text(path))
        );
    }

    [Theory]
    [InlineData(Simulated)]
    [InlineData(Large)]
    public async Task ACellThatFailedIsTriedAgainByTheNextRun(string start)
    {
        var keys = start + "model.rank = [1, 2, 3]";
        onFit = () =>
        {
            if (tasks["fit"] == 1)
            {
                throw new InvalidOperationException("A passing fault.");
            }
        };
        Assert.True((await RunAsync(keys)).Result.HasFailures);

        var again = await RunAsync(keys);
        Assert.Equal(["ok", "ok", "ok"], again.Csv("tables/sweep.csv").Select(row => row["status"]));
        Assert.False(again.Result.HasFailures);
        Assert.Equal(4, tasks["fit"]);
    }

    [Fact]
    public async Task AnInputThatChangesEndsTheSweepAndLeavesNoFailedCell()
    {
        const string Keys = "[sweep]\ninput.files = ['a.txt', 'b.txt']\nmodel.rank = [1, 2]";
        onFit = () => changed = "b.txt";
        Assert.Equal("b.txt has changed.", (await Assert.ThrowsAsync<InputException>(() => RunAsync(Keys))).Message);

        onFit = () => { };
        changed = null;
        Assert.All((await RunAsync(Keys)).Csv("tables/sweep.csv"), row => Assert.Equal("ok", row["status"]));
        Assert.Equal(4, tasks["fit"]);
    }

    [Fact]
    public async Task AnInputIsFoundThoughOnlyOneOfItsManyCellsCanRun()
    {
        var shared = string.Join(", ", Enumerable.Range(0, 200).Select(place => place == 2 ? 1 : 2 + place));
        var run = await RunAsync(
            $"model.rank = 1\n[sweep]\ninput.files = ['a.txt', 'b.txt']\nmodel.shared = [{shared}]"
        );
        Assert.Equal(["a.txt", "b.txt"], inputs.Select(input => input.Path));
        Assert.Equal(
            [10.001, 20.001],
            run.Csv("tables/sweep.csv").Where(row => row["status"] == "ok").Select(row => Number(row["fit"]))
        );
    }

    [Fact]
    public async Task ASweepWithNoFinishedCellIsAnError() =>
        Assert.Equal(
            "Every cell of the sweep failed. The first: The data are flat.",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    RunAsync("model.method = 'refuse'\n" + Simulated + "model.rank = [1, 2]")
                )
            ).Message
        );

    [Theory]
    [InlineData(Simulated, "full-disk", typeof(IOException))]
    [InlineData(Large, "full-disk", typeof(IOException))]
    [InlineData(Simulated, "cancel", typeof(OperationCanceledException))]
    [InlineData(Large, "cancel", typeof(OperationCanceledException))]
    [InlineData(Simulated, "damage", typeof(StoreDamagedException))]
    [InlineData(Large, "damage", typeof(StoreDamagedException))]
    public async Task TroubleWithTheJobIsNotACellsFailure(string start, string method, Type expected) =>
        Assert.IsAssignableFrom(
            expected,
            await Record.ExceptionAsync(() => RunAsync($"model.rank = 1\n{start}model.method = ['plain', '{method}']"))
        );

    [Fact]
    public async Task WideningComputesOnlyNewCellsAndChangedFiles()
    {
        await RunAsync("[sweep]\ninput.files = ['a.txt']\nmodel.rank = [1, 2]");
        await RunAsync("[sweep]\nmodel.rank = [3, 2, 1]\ninput.files = ['b.txt', 'a.txt']");
        Assert.Equal(6, tasks["fit"]);
        folder.Write("b.txt", "30");
        var run = await RunAsync("[sweep]\nmodel.rank = [3, 2, 1]\ninput.files = ['b.txt', 'a.txt']");
        Assert.Equal(9, tasks["fit"]);
        Assert.Equal([30.003, 10.003], run.Csv("tables/sweep.csv").Take(2).Select(row => Number(row["fit"])));
    }

    [Fact]
    public async Task AnInterruptedSweepRepeatsNoFinishedCell()
    {
        const string Keys = "model.rank = 500\n" + Simulated + "seed = { from = 1, to = 300 }";
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => RunAsync(Keys, stopAtFit: 120));
        var run = await RunAsync(Keys);
        Assert.Equal(301, tasks["fit"]);
        Assert.Equal(
            Enumerable.Range(1, 300).Select(seed => seed + 0.5),
            run.Csv("tables/sweep.csv").Select(row => Number(row["fit"]))
        );
    }

    [Fact]
    public async Task LargeCellsRunSideBySideButNotAllAtOnce()
    {
        var runner = new GatedRunner(new InlineRunner(store, StudyWorkflows.Instance.Revisions));
        var sweep = RunAsync(Large + "model.rank = { from = 1, to = 40 }", runner: runner);
        var most = 0;
        while (!sweep.IsCompleted)
        {
            most = Math.Max(most, runner.ReleaseOne());
            await Task.Yield();
        }

        Assert.Equal(40, (await sweep).Csv("tables/sweep.csv").Count(row => row["status"] == "ok"));
        Assert.InRange(most, 2, 2 * runner.Capacity);
    }

    [Fact]
    public async Task SmallCellsGoInFewTasks()
    {
        var runner = new CountingRunner(new InlineRunner(store, StudyWorkflows.Instance.Revisions));
        await RunAsync("model.rank = 1\n" + Simulated + "seed = { from = 1, to = 1000 }", runner: runner);
        Assert.InRange(runner.Tasks, 2, 100);
    }

    [Fact]
    public async Task NumbersInALegendOrAHeadingNameTheirSetting()
    {
        var run = await RunAsync(Simulated + "model.rank = [1, 2, 3]\nsimulate.level = [10, 20]");
        Assert.Contains("<th>level 10</th><th>level 20</th>", run.Text("report.html"));
        Assert.Equal(
            ["level 10", "level 20"],
            run.Csv("tables/plot-fit-by-model-rank.csv").Select(row => row["series"]).Distinct()
        );
    }

    [Fact]
    public void AMeanOverFewerSeedsSaysSo()
    {
        var document = ToyAnalysis.Parse("model.rank = 1\n" + Simulated + "seed = [1, 2]");
        var scores = new SweepScores(2);
        scores.Add(0, new(new() { ["fit"] = 0.5 }, 1, null));
        scores.Add(1, new([], double.NaN, "The data are flat."));
        var results = new ResultWriter(store, document);
        SweepFiles.Write(document, scores, results);
        Assert.Contains("Averaged over up to 2 seeds, fit is 0.5.", results.Report.Findings);
    }

    [Fact]
    public async Task ACasesNameStaysText()
    {
        var run = await RunAsync(
            Simulated
                + "seed = [1, 2]\ncases = [{ name = '<script>', model.rank = 1 }, { name = '=1+1', model.rank = 2 }, { name = 'a,\"b\"', model.rank = 3 }]"
        );
        Assert.Equal(["<script>", "'=1+1", "a,\"b\""], run.Csv("tables/sweep-means.csv").Select(row => row["case"]));
        Assert.Equal(1, Regex.Count(run.Text("report.html"), "<script>"));
    }

    [Theory]
    [InlineData("seed = [1, 2, 3]")]
    [InlineData("model.starts = [2]")]
    [InlineData("model.tolerance = [0.001, 0.01, 0.1, 1]\nmodel.method = ['plain', 'rho-pls']")]
    [InlineData(
        "seed = [1, 2]\nmodel.band = [[1, 2], [3, 4]]\nmodel.method = ['plain', 'refuse']\nmodel.starts = { from = 1, to = 50 }"
    )]
    public async Task EveryShapeOfGridIsPlotted(string axes)
    {
        var page = (await RunAsync("model.rank = 1\n" + Simulated + axes)).Text("report.html");
        ReportCheck.HasSoundFigures(page);
        Assert.Contains("<h4>fit by ", page);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private async Task<StudyRun> RunAsync(string keys, int stopAtFit = 0, IWorkRunner? runner = null)
    {
        ToyAnalysis.OnTask.Value = stage =>
        {
            lock (tasks)
            {
                if (++tasks[stage] == stopAtFit && stage == "fit")
                {
                    throw new OperationCanceledException();
                }

                if (stage == "fit")
                {
                    onFit();
                }
            }
        };
        var document = ToyAnalysis.Parse(keys);
        var files = new DiskFiles(folder.Root);
        document.Plan(files);
        inputs = StudyRun.InputsOf(files);
        return await StudyRun.OfAsync(
            document,
            new Job(
                runner ?? new InlineRunner(store, StudyWorkflows.Instance.Revisions),
                store,
                inputs,
                new JobProgress()
            ),
            inputs
        );
    }

    private sealed class CountingRunner(IWorkRunner inner) : IWorkRunner
    {
        public int Capacity => 2;

        public Revisions Revisions => StudyWorkflows.Instance.Revisions;

        public int Tasks { get; private set; }

        public Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
        {
            Tasks++;
            return inner.RunAsync(name, (Work)ValueCodec.Decode(ValueCodec.Encode(work), work.GetType()), report);
        }
    }

    /// <summary>Holds each task until the test lets it go.</summary>
    private sealed class GatedRunner(IWorkRunner inner) : IWorkRunner
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<TaskCompletionSource> held = new();

        public int Capacity => 3;

        public Revisions Revisions => StudyWorkflows.Instance.Revisions;

        /// <summary>Returns how many were held.</summary>
        public int ReleaseOne()
        {
            var count = held.Count;
            if (held.TryDequeue(out var gate))
            {
                gate.SetResult();
            }

            return count;
        }

        public async Task<byte[]> RunAsync(StoreKey name, Work work, Action<double> report)
        {
            var gate = new TaskCompletionSource();
            held.Enqueue(gate);
            await gate.Task;
            return await inner.RunAsync(name, work, report);
        }
    }
}
