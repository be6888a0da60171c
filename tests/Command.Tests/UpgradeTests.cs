using System.Text.Json.Nodes;
using Polyad.Analyses.Results;

namespace Polyad.Command.Tests;

/// <summary>
/// The fixture holds a small study of each analysis and a sweep, each with the folder that format 1 finished.
/// </summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public UpgradeTests() => Fixture.Unpack("format-1-analyses", folder);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cohort")]
    [InlineData("sweep")]
    public void TheSameCommandBringsAFinishedFolderUpToDate(string study)
    {
        var before = TensorStudy.Summary(folder[study]);
        Assert.Equal(("0.1.0", null), ((string)before["version"]!, before["findings"]));

        var printed = JsonNode.Parse(
            PolyadProcess.Run("run", folder[study + ".toml"], "--out", folder[study], "--json").Succeeded().Output
        )!;
        var after = TensorStudy.Summary(folder[study]);
        Assert.Equal(Summary.Version, (string)after["version"]!);
        Assert.NotEmpty(after["findings"]!.AsArray());
        Assert.Empty(before.AsObject().Select(field => field.Key).Except(after.AsObject().Select(field => field.Key)));
        Assert.True(JsonNode.DeepEquals(after["findings"], printed["findings"]));
        Assert.True(File.Exists((string)printed["report"]!));
    }

    [Fact]
    public void RecomputingIgnoresFinishedWorkAndLaterRunsKeepItsResults()
    {
        // A fit's time is recorded with it, so it tells which run computed the fit.
        var first = FitSeconds();
        var factors = TensorStudy.Fingerprint(folder["cohort"]);
        Assert.Equal(first, FitSecondsAfter("run"));
        var recomputed = FitSecondsAfter("run", "--recompute");
        Assert.NotEqual(first, recomputed);
        Assert.NotEqual(recomputed, recomputed = FitSecondsAfter("run", "--recompute"));
        Assert.Equal(recomputed, FitSecondsAfter("run", "--overwrite", "--set", "output.tensors=true"));
        Assert.Equal(factors, TensorStudy.Fingerprint(folder["cohort"]));

        double FitSeconds() => (double)TensorStudy.Summary(folder["cohort"])["seconds"]!["fit"]!;

        double FitSecondsAfter(params string[] words)
        {
            PolyadProcess.Run([.. words, folder["cohort.toml"], "--out", folder["cohort"]]).Succeeded();
            return FitSeconds();
        }
    }

    [Fact]
    public void ASavedDecoderPredictsAsItDid()
    {
        PolyadProcess
            .Run(
                "predict",
                folder["decode/models/a.json"],
                folder["b.npy"],
                "--set",
                $"input.events={folder["b.csv"]}",
                "--out",
                folder["again.csv"]
            )
            .Succeeded();
        Assert.Equal(Cells("predicted.csv"), Cells("again.csv"));

        // The first column is the file's path, and the last digits depend on the processor.
        string[] Cells(string path) =>
            [.. File.ReadLines(folder[path]).SelectMany(line => line.Split(',').Skip(1)).Select(Rounded)];
        static string Rounded(string cell) =>
            double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out var value)
                ? FormattableString.Invariant($"{value:0.000}")
                : cell;
    }

    [Fact]
    public void CheckAnswersInJson()
    {
        var plan = JsonNode.Parse(PolyadProcess.Run("check", folder["cohort.toml"], "--json").Succeeded().Output)!;
        Assert.Equal("cohort", (string)plan["analysis"]!);
        Assert.Equal(["a", "b", "c"], plan["tensors"]!.AsArray().Select(tensor => (string)tensor!["name"]!));
        Assert.Equal([4, 5, 48], plan["tensors"]![0]!["shape"]!.AsArray().Select(size => (int)size!));
        Assert.InRange((long)plan["memory_bytes"]!, 1, long.MaxValue);
    }
}
