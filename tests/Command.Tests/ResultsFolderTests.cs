using System.Text;
using Polyad.Client.Jobs;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics;
using Polyad.Tasks.Workflows;

namespace Polyad.Command.Tests;

public sealed class ResultsFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OtherFilesAndOtherStudiesAreKeptUnlessOverwritten()
    {
        var study = TensorStudy.Write(folder, sweeps: 5, subjects: 3);
        var notes = folder.Write("results/factors/notes.txt", "mine");
        PolyadProcess.Run("run", study).Refused("other files", "--overwrite");
        Assert.False(Directory.Exists(folder["results/.polyad"]));

        folder.Write("results/report.html", "my own page");
        PolyadProcess.Run("run", study, "--overwrite").Succeeded();
        Assert.Equal("my own page", File.ReadAllText(folder["results/report.kept-1.html"]));
        PolyadProcess.Run("run", study, "--set", "seed=2").Refused("another study", "--overwrite");
        TensorStudy.Write(folder, sweeps: 5, subjects: 2);
        PolyadProcess.Run("run", study).Refused("other data", "--overwrite");

        PolyadProcess.Run("run", study, "--overwrite").Succeeded();
        Assert.Equal(2, Directory.GetDirectories(folder["results/factors"]).Length);
        Assert.Equal("mine", File.ReadAllText(notes));
    }

    [Fact]
    public void TheResolvedStudyGivesTheSameResults()
    {
        PolyadProcess
            .Run("run", TensorStudy.Write(folder, sweeps: 5), "--set", "seed=7", "--out", folder["deep/first"])
            .Succeeded();
        var threads = PolyadProcess.ManyThreads;
        PolyadProcess.RunOnThreads(
            threads,
            "run",
            folder["deep/first/study.toml"],
            "--out",
            folder["second"],
            "--threads",
            threads.Text()
        );
        Assert.Equal(TensorStudy.Fingerprint(folder["deep/first"]), TensorStudy.Fingerprint(folder["second"]));
    }

    [Fact]
    public void CorrectedDataAndAWidenedSweepNeedNoOverwrite()
    {
        PolyadProcess
            .Run("run", TensorStudy.Write(folder, sweeps: 5, spoil: values => values[1000] = -1))
            .Refused("negative", "study.npy");
        var study = TensorStudy.Write(folder, sweeps: 5);
        PolyadProcess.Run("run", study, "--set", "sweep.seed=[1, 2]").Succeeded();
        var before = File.ReadAllLines(folder["results/tables/sweep.csv"]);
        PolyadProcess.Run("run", study, "--set", "sweep.seed=[1, 2, 3]").Succeeded();

        // A row holds its own fit time, so equal rows were not computed again.
        Assert.Equal(before, File.ReadAllLines(folder["results/tables/sweep.csv"])[..^1]);
    }

    [Fact]
    public async Task AResultThatAStudyReadsThroughALinkIsKept()
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "symbolic links need a privilege on Windows");
        await DeliverAsync("first", [], "tensors/a.npy", "tensors/b.npy");
        Directory.CreateSymbolicLink(folder["data"], "results/tensors");
        await DeliverAsync("second", [new JobInput("data/a.npy", "")], "summary.json");
        Assert.Equal([folder["results/tensors/a.npy"]], Directory.GetFiles(folder["results/tensors"]));
    }

    [Fact]
    public async Task NothingIsReplacedWhileAResultIsOpenElsewhere()
    {
        string[] files = ["a.csv", "b.csv", "summary.json"];
        await DeliverAsync("first", [], files);
        using (File.OpenRead(folder["results/b.csv"]))
        {
            Assert.Contains(
                "b.csv is open",
                (await Assert.ThrowsAsync<WorkFailedException>(() => DeliverAsync("second", [], files))).Message
            );
        }

        Assert.All(files, file => Assert.Equal("first", File.ReadAllText(folder[$"results/{file}"])));
        await DeliverAsync("second", [], files);
        Assert.All(files, file => Assert.Equal("second", File.ReadAllText(folder[$"results/{file}"])));
    }

    [Fact]
    public async Task ADeliveryThatStopsHalfwayLeavesNoSummary()
    {
        await DeliverAsync("first", [], "a.csv", "summary.json");
        folder.Write("results/tables", "a file where a folder is needed");
        await Assert.ThrowsAsync<IOException>(() =>
            DeliverAsync("second", [], "a.csv", "tables/b.csv", "summary.json")
        );
        Assert.False(File.Exists(folder["results/summary.json"]));
    }

    [Fact]
    public void WhatTheSystemPutsInAFolderDoesNotCountAsOtherFiles()
    {
        Array.ForEach(["._.polyad", ".DS_Store", "lost+found/1"], name => folder.Write(name, ""));
        ResultsFolder.RefuseOtherFiles(folder.Root);
        folder.Write("notes.txt", "");
        Assert.Contains(
            "such as notes.txt",
            Assert.Throws<InputException>(() => ResultsFolder.RefuseOtherFiles(folder.Root)).Message
        );
    }

    [Theory]
    [InlineData("folder.json", "{\"format\": 99}")]
    [InlineData("store/format", "99")]
    public void ANewerFormatIsRefused(string file, string content)
    {
        folder.Write($"results/.polyad/{file}", content);
        PolyadProcess.Run("run", TensorStudy.Write(folder, sweeps: 5)).Refused("format 99", "Upgrade Polyad");
    }

    /// <summary>Writes result files that all hold one text, without running anything.</summary>
    private async Task DeliverAsync(string text, JobInput[] inputs, params string[] files)
    {
        var request = PreparedStudy.Load(TensorStudy.Write(folder, sweeps: 1, subjects: 2), []).ToRequest() with
        {
            Inputs = inputs,
        };
        using var results = ResultsFolder.Claim(folder["results"], "ab", request, overwrite: true);
        await results.WriteAsync(
            new JobOutput(request, [.. files.Select(file => new JobFile(file, ""))], [], []),
            (_, stream) => stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask()
        );
    }
}
