using System.Text.Json;
using System.Text.RegularExpressions;
using Polyad.Analyses.Results;
using Polyad.Studies;

namespace Polyad.Analyses.Tests.Results;

public class ResultWriterTests
{
    private const string Plain = "model = { rank = 500, method = 'rho-pls' }\n";

    private static readonly string[] OddNames =
    [
        "<script>",
        "=1+1",
        "../x",
        "a,\"b\"",
        "S1",
        "s1",
        "..",
        "",
        "NUL",
        "c:\\x",
        "a/b",
        "a_b",
        "Müller 2",
        new('é', 300),
        new('é', 301),
    ];

    [Fact]
    public async Task TheSummaryHasTheCommonFieldsThenTheAnalysisOwn()
    {
        using var folder = new ScratchFolder();
        folder.Write("a.txt", "1");
        var run = await StudyRun.OfAsync(ToyAnalysis.Text(Plain + "seed = 7\ninput.files = 'a.txt'"), folder.Root);
        var summary = run.Summary;
        Assert.Equal(
            [
                "analysis",
                "format",
                "version",
                "seed",
                "inputs",
                "warnings",
                "findings",
                "seconds",
                "folders",
                "axes",
                "fit",
                "method",
                "worst_case",
                "subjects",
            ],
            summary.EnumerateObject().Select(field => field.Name)
        );
        string Field(string name) => JsonSerializer.Serialize(summary.GetProperty(name));
        Assert.Equal(
            ("\"toy\"", "1", "7", "1.5", "\"rho-pls\"", "null"),
            (Field("analysis"), Field("format"), Field("seed"), Field("fit"), Field("method"), Field("worst_case"))
        );
        Assert.Equal(
            """[{"path":"a.txt","sha256":"6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b"}]""",
            Field("inputs")
        );
        Assert.Equal("""["A toy."]""", Field("warnings"));
        Assert.Equal("""{"channel":["Cz","\u00B5"],"frequency":[]}""", Field("axes"));
        Assert.Equal(["It has only."], run.Result.Findings);
        Assert.Contains("rank = 500", run.Text("report.html"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task TensorsAreWrittenOnlyWhenAskedFor(bool asked) =>
        Assert.Equal(
            asked,
            (await StudyRun.OfAsync(ToyAnalysis.Text(Plain), null, $"output.tensors={asked}")).Paths.Contains(
                "tensors/only.npy"
            )
        );

    [Fact]
    public async Task OddNamesGetSafeFilesAndStayText()
    {
        var run = await RunWithOddNamesAsync();
        Assert.All(run.Paths.SelectMany(path => path.Split('/')), part =>
            Assert.Matches(@"^(?!NUL$)[\w-]([\w .+-]{0,80}[\w-])?$", part)
        );
        Assert.Equal(
            OddNames.Length,
            run.Paths.Where(path => path.StartsWith("factors/", StringComparison.Ordinal))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Count()
        );
        Assert.Equal(
            OddNames,
            run.Summary.GetProperty("subjects")
                .EnumerateArray()
                .Select(subject => subject.GetProperty("name").GetString())
        );
        Assert.All(OddNames, name =>
            Assert.Contains(
                $"factors/{run.Summary.GetProperty("folders").GetProperty(name).GetString()}/channel.npy",
                run.Paths
            )
        );
        Assert.StartsWith("subject\n<script>\n'=1+1\n../x\n\"a,\"\"b\"\"\"\n", run.Text("tables/subjects.csv"));
        Assert.Equal(1, Regex.Count(run.Text("report.html"), "<script>"));
    }

    [Fact]
    public void AnOrdinaryNameIsNeverTakenByAChangedOne()
    {
        var names = new SafeNames();
        Assert.Equal(
            ["a_b+1", "a_b", "A_B+2", "sub-01.2", "Müller 2", "a_b+1"],
            new[] { "a/b", "a_b", "A_B", "sub-01.2", "Müller 2", "a/b" }.Select(names.Of)
        );
    }

    [Fact]
    public async Task NumPyAndSciPyReadTheSameFactors()
    {
        using var folder = new ScratchFolder();
        (await RunWithOddNamesAsync()).SaveTo(folder.Root);
        const string Script = """
            import json, sys, numpy as np, scipy.io
            root = sys.argv[1]
            summary = json.load(open(f"{root}/summary.json", encoding="utf-8"))
            mat = scipy.io.loadmat(f"{root}/results.mat", simplify_cells=True)
            for index, (subject, factors) in enumerate(zip(summary["subjects"], mat["factors"].values(), strict=True)):
                array = np.load(f"{root}/factors/{summary['folders'][subject['name']]}/channel.npy")
                assert array.tolist() == [[index, 1, 2], [3, 4, 5]] == factors["channel"].tolist()
            assert np.load(f"{root}/arrays/maps.npy").squeeze().tolist() == mat["arrays"]["maps"].tolist()
            print(*mat["names"][:4], len(mat["labels"]["channel"]))
            """;
        Assert.Equal("<script> =1+1 ../x a,\"b\" 2", Prerequisite.Python(Script, folder.Root).Trim());
    }

    private static Task<StudyRun> RunWithOddNamesAsync() =>
        StudyRun.OfAsync(
            ToyAnalysis.Text(
                $"{Plain}output.tensors = true\ninput.names = [{string.Join(", ", OddNames.Select(StudyValue.Quote))}]"
            )
        );
}
