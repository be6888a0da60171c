using Polyad.Inputs.Settings;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

/// <summary>The ways in which a study names a recording that is a folder, or a part of an NWB file.</summary>
public sealed class LabFormatTests : IDisposable
{
    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AnMffFolderIsNamedAsAFileIsAndReachesTheJob()
    {
        WriteMff("d/s1.mff", seed: 1);
        WriteMff("d/s2.mff", seed: 2);

        var all = await folder.MakeAsync(Request("d/{subject}.mff"));
        var second = await folder.OneAsync(Request("d/s2.mff/"));

        Assert.Equal(2, all.Length);
        Assert.Equal(["E1", "E2"], second.Channels);
        Assert.Equal(all[1].Values, second.Values);
        Assert.NotEqual(all[0].Values, second.Values);
    }

    [Fact]
    public async Task AnNwbSeriesGivesTheSamePowerAsARecordingOrAnArrayAndAnyColumnLabelsItsTrials()
    {
        const string Script = """
            import os, sys, h5py, numpy as np
            os.chdir(sys.argv[1])
            stored = np.random.default_rng(1).integers(-500, 500, (1000, 2)).astype("i2")
            np.save("microvolts.npy", stored / 4)
            for name in ("bare", "trials"):
                with h5py.File(name + ".nwb", "w") as file:
                    file.attrs["nwb_version"] = "2.6.0"
                    series = file.create_group("acquisition/raw")
                    series.attrs["neurodata_type"] = "ElectricalSeries"
                    series.create_dataset("data", data=stored).attrs.update(conversion=2.5e-7, unit="volts")
                    series.create_dataset("starting_time", data=0.0).attrs["rate"] = 100.0
                    if name == "trials":
                        file.create_group("intervals/trials").update(start_time=[1.0, 3, 5, 7], hit=[1, 0, 1, 1])
            """;
        Prerequisite.Python(Script, folder.Root);
        var expected = await folder.OneAsync(AsArray("microvolts.npy"));

        AssertClose(expected.Values, (await folder.OneAsync(Request("bare.nwb"))).Values, 1e-6);
        AssertClose(expected.Values, (await folder.OneAsync(AsArray("bare.nwb"))).Values, 1e-6);
        Assert.Equal(3, Assert.Single(folder.Plan(ByColumn("hit")).Tensors).Shape[0]);
        folder.AssertRefused(ByColumn("miss"), "input.label_column", "hit");

        static TensorRequest AsArray(string path) =>
            Request() with
            {
                Input = new InputSettings
                {
                    Files = [path],
                    Axes = ["time", "channel"],
                    Rate = Rate,
                },
            };

        static TensorRequest ByColumn(string column) =>
            Trials(
                Request() with
                {
                    Input = new InputSettings { Files = ["trials.nwb"], LabelColumn = column },
                },
                new EpochSettings { Events = ["1"], Window = new(0, 1) }
            );
    }

    private void WriteMff(string path, int seed)
    {
        const int Samples = 3 * Rate;
        const int ChannelBytes = Samples * sizeof(float);
        const int RateAndDepth = Rate << 8 | 32;
        folder.Text($"{path}/info.xml", "<fileInfo/>");
        folder.Text(
            $"{path}/info1.xml",
            "<a><generalInformation><fileDataType><EEG/></fileDataType></generalInformation></a>"
        );
        using var writer = new BinaryWriter(File.Create(Path.Combine(folder.Root, path, "signal1.bin")));
        Array.ForEach([1, 32, 2 * ChannelBytes, 2, 0, ChannelBytes, RateAndDepth, RateAndDepth], writer.Write);
        foreach (var value in Noise(2, Samples, seed).Values)
        {
            writer.Write((float)value);
        }
    }
}
