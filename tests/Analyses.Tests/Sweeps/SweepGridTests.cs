using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Sweeps;

public class SweepGridTests
{
    private const string Cases = """
        model.starts = 5
        [sweep]
        seed = { from = 1, to = 6, step = 2 }
        cases = [{ name = "first", "model.rank" = 2, model.starts = 9, input = { files = 'a.txt' } }, { "model.rank" = 3 }]
        """;

    private static ToyStudy[] CellsOf(StudyDocument sweep) =>
        [.. Enumerable.Range(0, sweep.Sweep!.Count).Select(cell => (ToyStudy)sweep.Cell(cell).Study)];

    [Fact]
    public void CellsAreEveryCombinationAndACaseChangesOnlyItsOwnKeys() =>
        Assert.Equal(
            [(1, 2, 9), (1, 3, 5), (3, 2, 9), (3, 3, 5), (5, 2, 9), (5, 3, 5)],
            CellsOf(ToyAnalysis.Parse(Cases)).Select(cell => ((int)cell.Seed, cell.Model.Rank, cell.Model.Starts))
        );

    [Fact]
    public void ARangeGivesTheNumbersThatAUserWouldType() =>
        Assert.Equal(
            [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7],
            CellsOf(ToyAnalysis.Parse("model.rank = 1\nsweep.model.tolerance = { from = 0.1, to = 0.7, step = 0.1 }"))
                .Select(cell => cell.Model.Tolerance)
        );

    [Fact]
    public void TheResolvedSweepHasTheSameCellsAndMappedPaths()
    {
        var sweep = ToyAnalysis.Parse(Cases);
        var again = AnalysisCatalog.Parse(sweep.ToToml(), "again.toml", []);
        Assert.Equal(sweep.ToToml(), again.ToToml());
        Assert.All(Enumerable.Range(0, 6), cell => Assert.Equal(sweep.Cell(cell).ToToml(), again.Cell(cell).ToToml()));
        Assert.Contains("\"input.files\" = [\"../a.txt\"]", sweep.ToToml(path => "../" + path));
        Assert.Contains(
            "\"input.files\" = [[\"../a\"], [\"../b\"]]",
            ToyAnalysis.Parse("model.rank = 1\nsweep.input.files = ['a', 'b']").ToToml(path => "../" + path)
        );
    }

    [Fact]
    public void OverridesChooseACellOrChangeTheGrid()
    {
        const string Keys = "[sweep]\n\"model.rank\" = [4, 6]\nseed = [1, 2, 3]";
        var alone = ToyAnalysis.Parse("seed = 2\nmodel.rank = 6").ToToml();
        Assert.Equal(alone, ToyAnalysis.Parse(Keys, "sweep.cell=4").ToToml());
        Assert.Equal(alone, ToyAnalysis.Parse(Keys, "model.rank=6", "seed=2").ToToml());
        Assert.Equal(3, ToyAnalysis.Parse(Keys, "model.rank=6").Sweep!.Count);
        Assert.Equal(9, ToyAnalysis.Parse(Keys, "sweep.\"model.rank\"=[4,6,8]").Sweep!.Count);
        Assert.Null(ToyAnalysis.Parse(Keys, "sweep=", "model.rank=1").Sweep);
        Assert.All(CellsOf(ToyAnalysis.Parse(Cases, "model.rank=7")), cell => Assert.Equal(7, cell.Model.Rank));
    }

    [Theory]
    [InlineData("model.rank = [1, 2, 3]", true)]
    [InlineData("seed = [1, 2]\nmodel.rank = [2, 1]", true)]
    [InlineData("model.rank = [2, 3]", false)]
    [InlineData("seed = [2, 3]\nmodel.rank = [1, 2]", false)]
    public void ASweepWidensOneWhoseCellsItAllHas(string axes, bool expected) =>
        Assert.Equal(
            expected,
            ToyAnalysis.Parse("[sweep]\n" + axes).Widens(ToyAnalysis.Parse("[sweep]\nmodel.rank = [1, 2]"))
        );

    [Theory]
    [InlineData("\"model.rnak\" = [1]", "line 4: model.rnak is not a setting of this study. Did you mean model.rank?")]
    [InlineData("rank = [1]", "Did you mean model.rank?")]
    [InlineData("model.rank = [1, 0]", "model.rank = 0 must be at least 1")]
    [InlineData("model.rank = { from = 0, to = 3 }", "model.rank = 0 must be at least 1")]
    [InlineData("model.rank = { from = 1, to = 3, step = 0.5 }", "model.rank = 1.5 must be a whole number")]
    [InlineData("model.rank = []", "swept over no values")]
    [InlineData("model.rank = [1, 1.0]", "swept over 1 twice")]
    [InlineData("model.rank = [1]\n\"model.rank\" = [2]", "swept twice")]
    [InlineData("model.rank = [1]\ncases = [{ model.rank = 2 }]", "both by itself and in the cases")]
    [InlineData("model.band = [4, 13]", "[[4, 8], [8, 13]]")]
    [InlineData("model.tolerance = [0,1, 2,5]", "Write decimals with a point")]
    [InlineData("model = [{ rank = 2 }]", "cannot be swept whole")]
    [InlineData("analysis = ['toy']", "analysis cannot be swept")]
    [InlineData("seed = { from = 3, to = 1 }", "ends below its start")]
    [InlineData("seed = { from = 1 }", "sweep.seed.to is missing")]
    [InlineData("seed = [1, 2]\ncell = 2", "sweep.cell = 2 must be at least 0 and at most 1")]
    [InlineData("seed = { from = 0, to = 1_000_000 }", "the sweep has 1,000,001 cells, and the limit is 1,000,000")]
    [InlineData(
        "seed = { from = 1, to = 1e6 }\nmodel.rank = { from = 1, to = 1e6 }\nmodel.starts = { from = 1, to = 1e6 }",
        "1,000,000,000,000,000,000 cells"
    )]
    [InlineData("output.tensors = [true]", "output.tensors does not apply to a sweep")]
    [InlineData("model.shared = [5, 6]", "model.shared is above the rank")]
    public void ABadSweepIsRefusedBeforeAnyWork(string axes, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<InputException>(() =>
                    ToyAnalysis.Parse($"model.rank = 1\n[sweep]\n{axes}").Plan(new DiskFiles("."))
                )
                .Message
        );

    [Fact]
    public void AMillionCellsArePlannedFromASampleThatOpensEveryInput()
    {
        using var folder = new ScratchFolder();
        string[] names = [.. Enumerable.Range(100, 100).Select(number => $"{number}.txt")];
        Array.ForEach(names, name => folder.Write(name, "1"));
        var files = new CountingFiles(new DiskFiles(folder.Root));

        // The first cell of each input is refused before it opens a file.
        var sweep = ToyAnalysis.Parse(
            $"model.shared = 2\n[sweep]\nmodel.rank = {{ from = 1, to = 10000 }}\ninput.files = ['{string.Join("', '", names)}']"
        );
        var plan = sweep.Plan(files);
        Assert.Equal(names, files.Disk.Opened);
        Assert.InRange(files.Opens, 100, 400);
        Assert.StartsWith("a sweep of 1,000,000 cells", plan.Tasks[0]);
        Assert.Contains(plan.Warnings, warning => warning.Contains("will fail. Cell 0: ", StringComparison.Ordinal));
    }

    private sealed record CountingFiles(DiskFiles Disk) : IFileSource
    {
        public int Opens { get; private set; }

        public bool Exists(string path) => Disk.Exists(path);

        public IReadOnlyList<FolderEntry> List(string folder) => Disk.List(folder);

        public Stream Open(string path)
        {
            Opens++;
            return Disk.Open(path);
        }
    }
}
