namespace Polyad.Command.Tests;

public sealed class DecodeCommandTests
{
    [Fact]
    public void TheDemoFindsTheMotorSitesAndItsModelClassifiesANewRecording()
    {
        using var folder = new ScratchFolder();
        var demo = PolyadProcess.Run("demo", "decode", "--out", folder.Root).Succeeded();
        Assert.Matches("strongest at (C3, C4|C4, C3)", demo.Output + demo.Error);

        var (model, later) = (folder["results/models/demo.json"], folder["recordings/later.edf"]);
        var printed = PolyadProcess.Run("predict", model, later).Succeeded().Output.Trim().Split('\n');
        Assert.Equal("file,trial,onset,label,predicted,probability_left,probability_right", printed[0]);
        Assert.InRange(printed.Select(row => row.Split(',')).Count(cells => cells[3] == cells[4]), 28, 40);
        PolyadProcess.Run("predict", model, later, "--out", folder["new/trials.csv"]).Succeeded();
        Assert.Equal(printed, File.ReadAllLines(folder["new/trials.csv"]));

        PolyadProcess.Run("predict", model, later, "--out", later).Refused("another file than the inputs");
        PolyadProcess.Run("predict", later, model).Refused("is not a saved decoder");
    }
}
