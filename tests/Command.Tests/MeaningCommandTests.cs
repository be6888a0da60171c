using System.Text.Json.Nodes;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;

namespace Polyad.Command.Tests;

/// <summary>The commands say what they take a file to hold, and what they leave out.</summary>
public sealed class MeaningCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheCheckAndTheReportNameChannelsAndPairs()
    {
        var rows = Enumerable.Range(0, 200).Select(row => $"{row * 7 % 11},{row * 5 % 13},{row * 4 % 7},{row % 3}\n");
        folder.Write("a.csv", "H1,H2,H3,<b>ECG\n" + string.Concat(rows));
        var study = folder.Write(
            "study.toml",
            "analysis = 'decompose'\ninput = { files = 'a.csv', rate = 50 }\npreprocess.reference = 'bipolar'\nmodel.rank = 1"
        );
        var printed = PolyadProcess.Run("check", study).Succeeded().Output;
        var listed = JsonNode.Parse(PolyadProcess.Run("check", study, "--json").Succeeded().Output)!["channels"]![0]!;
        PolyadProcess.Run("run", study, "--out", folder["out"]).Succeeded();

        Assert.Contains("bipolar pairs (2): H1-H2, H2-H3", printed, StringComparison.Ordinal);
        Assert.Equal(("H2-H3", "<b>ECG"), ((string)listed["pairs"]![1]!, (string)listed["left_out"]![0]!["name"]!));
        Assert.Contains(
            "ECG, by its name (1): &lt;b&gt;ECG",
            File.ReadAllText(folder["out/report.html"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void InspectShowsLabelsAndCellsAndAFitInventsNoLoading()
    {
        Prerequisite.Python(
            """
            import os, sys, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            cells = np.empty(2, object)
            cells[:] = [np.ones((2, 5)), np.eye(2, 5)]
            scipy.io.savemat("cells.mat", dict(s=dict(runs=cells)))
            names = np.array(["Fz", "Cz"], object)
            scipy.io.savemat("trials.mat", dict(trial=cells, label=names, fsample=10, trialinfo=[[7], [8]]))
            x = np.random.default_rng(1).random((4, 5, 6))
            x[:, 2] = np.nan
            np.save("x.npy", x)
            """,
            folder.Root
        );
        string Inspect(params string[] arguments) => PolyadProcess.Run(["inspect", .. arguments]).Succeeded().Output;
        var study = folder.Write(
            "study.toml",
            "analysis = 'decompose'\ninput = { files = 'x.npy', missing = 'mask' }\nmodel.rank = 1"
        );
        PolyadProcess.Run("run", study, "--out", folder["out"]).Succeeded();
        using var factor = ArrayFile.Open(new DiskFiles(folder.Root), "out/factors/x/axis1.npy");

        Assert.Contains("Trials: 7 (1), 8 (1)", Inspect(folder["trials.mat"]), StringComparison.Ordinal);
        Assert.Contains("s/runs{2}", Inspect(folder["cells.mat"]), StringComparison.Ordinal);
        Assert.Contains("2 x 5", Inspect(folder["cells.mat"], "--variable", "s/runs{2}"), StringComparison.Ordinal);
        Assert.Equal([false, false, true, false, false], factor.ReadAll().Select(double.IsNaN));
    }
}
