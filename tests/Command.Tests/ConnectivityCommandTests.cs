using System.Text.Json;
using Polyad.Formats.Arrays;
using Polyad.Formats.Matlab;
using Polyad.Numerics;

namespace Polyad.Command.Tests;

public sealed class ConnectivityCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThePapersPatientHasALoneEdgeBeforeTheSeizure()
    {
        Prerequisite.SharedData("seizure-plv");
        PolyadProcess
            .Run(
                "run",
                Path.Combine(Prerequisite.Repository, "examples", "seizure-stages.toml"),
                "--out",
                folder["results"]
            )
            .Succeeded();
        var clusters = Summary().GetProperty("clusters");
        Assert.Equal(
            [495, 1, 11, 11, 10],
            clusters.EnumerateArray().Select(cluster => cluster.GetProperty("size").GetInt32())
        );
        Assert.Equal(
            [true, false, false, false],
            clusters.EnumerateArray().Skip(1).Select(cluster => cluster.GetProperty("onset").GetDouble() < 0)
        );
    }

    [Fact]
    public void AutoFindsThePlantedStates()
    {
        var study = folder.Write(
            "study.toml",
            "analysis = 'states'\n[simulate]\nsubjects = 6\nchannels = 16\nlengths = [15, 60, 21]\n[model]\nstates = 'auto'\n"
        );
        PolyadProcess.Run("run", study, "--out", folder["results"]).Succeeded();
        Assert.Equal(
            [0, 15, 75],
            Summary().GetProperty("states").EnumerateArray().Select(state => state.GetProperty("first").GetInt32())
        );
    }

    [Theory]
    [InlineData(
        "seizures",
        "['a.npy', 'longer.npy']",
        "The seizures differ in length: a.npy has 4 times, and longer.npy has 9"
    )]
    [InlineData(
        "seizures",
        "'odd.npy'",
        "7 edges, which no number of channels gives: 4 channels have 6, and 5 have 10"
    )]
    [InlineData("seizures", "'two.mat'", "first", "second", "variable")]
    [InlineData("states", "'a.npy'", "model.states = 5 is more than the 4 times")]
    public void BadInputGetsAClearError(string analysis, string files, params string[] words)
    {
        foreach (var (name, edges, times) in new[] { ("a.npy", 6, 4), ("longer.npy", 6, 9), ("odd.npy", 7, 4) })
        {
            using var array = File.Create(folder[name]);
            NpyWriter.Write(array, new Matrix(edges, times));
        }

        using (var variables = File.Create(folder["two.mat"]))
        {
            MatWriter.Write(variables, [new("first", new Matrix(6, 4)), new("second", new Matrix(6, 4))]);
        }

        var study = folder.Write(
            "study.toml",
            $"analysis = '{analysis}'\n[input]\nfiles = {files}\naxes = ['edge', 'time']\n"
        );
        PolyadProcess.Run("run", study, "--out", folder["results"]).Refused(words);
    }

    private JsonElement Summary() =>
        JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(folder["results/summary.json"]));
}
