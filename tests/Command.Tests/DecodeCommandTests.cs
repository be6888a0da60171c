namespace Polyad.Command.Tests;

public sealed class DecodeCommandTests
{
    [Fact]
    public void TheDemoFindsTheMotorSitesAndItsModelClassifiesANewRecording()
    {
        using var folder = new ScratchFolder();
        var threads = PolyadProcess.ManyThreads;
        var demo = PolyadProcess.RunOnThreads(
            threads,
            "demo",
            "decode",
            "--out",
            folder.Root,
            "--threads",
            threads.Text()
        );
        Assert.Matches("strongest at (C3, C4|C4, C3)", demo.Output + demo.Error);

        var model = folder["results/models/demo.json"];
        var later = folder["recordings/later.edf"];
        var printed = PolyadProcess.Run("predict", model, later).Succeeded().Output.Trim().Split('\n');
        Assert.Equal("file,trial,onset,label,predicted,probability_left,probability_right", printed[0]);
        Assert.InRange(printed.Select(row => row.Split(',')).Count(cells => cells[3] == cells[4]), 28, 40);
        PolyadProcess.RunOnThreads(
            threads,
            "predict",
            model,
            later,
            "--out",
            folder["new/trials.csv"],
            "--threads",
            threads.Text()
        );
        Assert.Equal(printed, File.ReadAllLines(folder["new/trials.csv"]));
        var left = PolyadProcess
            .Run("predict", model, later, "--set", "epochs.events=left")
            .Succeeded()
            .Output.Trim()
            .Split('\n');
        Assert.Equal(Enumerable.Repeat("left", 20), left[1..].Select(row => row.Split(',')[3]));

        PolyadProcess.Run("predict", model, later, "--out", later).Refused("another file than the inputs");
        PolyadProcess.Run("predict", later, model).Refused("is not a saved decoder");
        DemoCheck.EndedWell(demo, "decode", folder);
    }
}
