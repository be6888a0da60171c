using System.Text.Json;
using System.Text.RegularExpressions;

namespace Polyad.Command.Tests;

public sealed class SweepTests : IDisposable
{
    private const string Tiny = """
        analysis = "cohort"
        simulate = { model = "cohort", subjects = 2, channels = 4, frequencies = 4, frames = 8, rank = 2, shared = 1 }
        model = { rank = 2, shared = 1, max_iterations = 5 }
        [sweep]

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AKilledSweepResumesAndRewritesNoFinishedCell()
    {
        const int Cells = 1500;
        var study = folder.Write("study.toml", Tiny + $"seed = {{ from = 1, to = {Cells} }}");
        using (var killed = new PolyadProcess(["run", study, "--out", folder["results"], "--threads", "1"]))
        {
            PolyadProcess.WaitUntil(() => Records().Count > 100 || killed.HasExited, "some cells have finished");
        }

        var before = Records();
        Assert.InRange(before.Count, 100, Cells - 1);
        PolyadProcess.Run("run", study, "--out", folder["results"]).Succeeded();
        Assert.Subset(Records(), before);
        Assert.Equal(
            Cells,
            File.ReadLines(folder["results/tables/sweep.csv"])
                .Count(row => row.Contains(",ok,", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AWidenedSweepKeepsItsRowsAndTheReportsCommandRunsOneCell()
    {
        var study = folder.Write("study.toml", Tiny + "\"model.rank\" = [2, 3]");
        PolyadProcess.Run("run", study, "--out", folder["results"]).Succeeded();
        var narrow = File.ReadAllLines(folder["results/tables/sweep-means.csv"]);
        PolyadProcess.Run("run", study, "--out", folder["results"], "--set", "sweep.model.rank=[2, 3, 4]").Succeeded();

        // Fit times would differ if the cells had run again.
        Assert.Equal(narrow, File.ReadAllLines(folder["results/tables/sweep-means.csv"])[..^1]);

        var choice = Regex.Match(
            File.ReadAllText(folder["results/report.html"]),
            @"polyad run study\.toml --set (sweep\.cell=(\d+))"
        );
        PolyadProcess
            .Run("run", folder["results/study.toml"], "--set", choice.Groups[1].Value, "--out", folder["cell"])
            .Succeeded();
        string[][] rows = [.. File.ReadAllLines(folder["results/tables/sweep.csv"]).Select(line => line.Split(','))];
        using var alone = JsonDocument.Parse(File.ReadAllText(folder["cell/summary.json"]));
        Assert.Equal(
            rows.Single(row => row[^2] == choice.Groups[2].Value)[Array.IndexOf(rows[0], "fit")],
            alone.RootElement.GetProperty("fit").GetRawText()
        );
    }

    /// <summary>The store's records of finished work, with the times at which they were written.</summary>
    private HashSet<(string Name, DateTime Written)> Records() =>
        Directory.Exists(folder["results"])
            ?
            [
                .. new DirectoryInfo(folder["results"])
                    .EnumerateFiles("r*", SearchOption.AllDirectories)
                    .Where(file => file.Name.Length == 33)
                    .Select(file => (file.Name, file.LastWriteTimeUtc)),
            ]
            : [];
}
