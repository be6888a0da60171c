using System.Globalization;

namespace Polyad.Command.Tests.Documentation;

/// <summary>A folder with the <c>results</c> of a small simulated cohort.</summary>
public sealed class CohortResults : IDisposable
{
    private const string Study = """
        analysis = "cohort"
        [simulate]
        subjects = 3
        channels = 16
        frequencies = 12
        frames = 40
        rank = 3
        shared = 2
        [model]
        rank = 3
        shared = 2
        """;

    public CohortResults() => PolyadProcess.Run("run", Folder.Write("study.toml", Study)).Succeeded();

    internal ScratchFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();
}

/// <summary>The scripts in other languages that the manual offers.</summary>
public class ScriptTests(CohortResults results) : IClassFixture<CohortResults>
{
    private readonly ScratchFolder folder = results.Folder;

    [Fact]
    public void ThePythonLinesFindTheFirstComponentsPeak() =>
        AssertNamesThePeak(
            Prerequisite.Python("import os, sys; os.chdir(sys.argv[1])\n" + Snippet("python"), folder.Root)
        );

    [Fact]
    public void TheMatlabLinesFindItInOctave() =>
        AssertNamesThePeak(Run(Prerequisite.OptionalProgram("octave-cli"), folder.Write("peak.m", Snippet("matlab"))));

    [Fact]
    public void TheRLinesFindIt() =>
        AssertNamesThePeak(Run(Prerequisite.Program("Rscript"), folder.Write("peak.R", Snippet("r"))));

    [Fact]
    public void TheSeizureTableSetsARunBesideTheAuthors()
    {
        var example = Path.Combine(Prerequisite.Repository, "examples", "seizure-table");
        const string Lines = """
            polyad run "$1.toml" --out table --set sweep.simulate.configuration=[7] --set sweep.model.method=[svd] --set sweep.seed=[1,2]
            "$2" "$1.py" table
            """;
        var table = Shell.Run(folder.Root, Lines, example, Prerequisite.Program("python3")).Output;
        Assert.Matches(@"\| 7 \|.* (0\.9\d|1\.00) / 0\.99 \|", table);
        Assert.Contains("with 2 runs of ours", table);
    }

    private static string Snippet(string language) => new ManualPage("docs/results.md").Code(language).Single();

    private string Run(string program, string script) =>
        Shell.Run(folder.Root, "\"$1\" \"$2\"", program, script).Output;

    // The scripts work from the factors, so the table is an independent answer.
    private void AssertNamesThePeak(string output)
    {
        var rows = File.ReadAllLines(folder["results/tables/components.csv"]);
        var first = rows[0].Split(',').Zip(rows[1].Split(',')).ToDictionary();
        var words = output.Trim().Split(' ');
        Assert.Equal([first["subject"], first["peak_channel"]], words[..2]);
        Assert.Equal(
            double.Parse(first["peak_frequency"], CultureInfo.InvariantCulture),
            double.Parse(words[2], CultureInfo.InvariantCulture),
            1e-3
        );
    }
}
