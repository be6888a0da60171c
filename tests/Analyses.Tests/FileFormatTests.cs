using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests;

public sealed class FileFormatTests
{
    private const string Export = """
        import os, sys, mne, numpy as np, scipy.io
        os.chdir(sys.argv[1])
        x, names = np.load("truth.npy"), ["Fz", "Cz", "Pz", "Oz", "ECG"]
        mne.io.RawArray(x * 1e-6, mne.create_info(names, 100, ["eeg"] * 4 + ["ecg"]), verbose=False).save("a_raw.fif", verbose=False)
        locations = np.array([(name,) for name in names], dtype=[("labels", object)])
        scipy.io.savemat("a.set", {"EEG": {"nbchan": 5, "srate": 100, "data": x.astype("f4"), "chanlocs": locations}}, appendmat=False)
        np.round(x.T * 100).astype("<i2").tofile("a.eeg")
        with open("a.vhdr", "w") as header:
            print("[Common Infos]\nDataFile=a.eeg\nDataFormat=BINARY\nNumberOfChannels=5\nSamplingInterval=10000", file=header)
            print("[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]", file=header)
            print(*(f"Ch{index + 1}={name},,0.01" for index, name in enumerate(names)), sep="\n", file=header)
        np.savetxt("a.csv", np.column_stack([np.arange(x.shape[1]) / 100, x.T]), delimiter=",", header=",".join(["time", *names]))
        """;

    [Fact]
    public async Task OneRecordingGivesOneResultInEveryFormat()
    {
        using var folder = new InputFolder();
        var noise = InputFolder.Noise(5, 2000);
        var signals = Matrix.Create(5, 2000, (channel, at) =>
            noise[channel, at]
            + 10 * channel * Math.Sin(at / 200.0) * Math.Sin(0.2 * Math.PI * at)
            + 10 * (4 - channel) * Math.Cos(at / 300.0) * Math.Sin(0.12 * Math.PI * at)
        );
        folder.Edf("a.edf", "Fz Cz Pz Oz ECG", signals);
        folder.Npy("truth.npy", [5, 2000], signals.Values);
        Prerequisite.Python(Export, folder.Root);

        async Task<double[][]> FactorsAsync(string file)
        {
            var run = await StudyRun.OfAsync(
                $"""
                analysis = "decompose"
                input.files = "{file}"
                transform.window = 1.0
                model.rank = 2
                model.nonnegative = true
                """,
                folder.Root
            );
            run.SaveTo(folder.Root);
            Assert.Equal(4, run.Summary.GetProperty("axes").GetProperty("channel").GetArrayLength());
            return
            [
                .. run
                    .Paths.Where(path => path.StartsWith("factors/", StringComparison.Ordinal))
                    .Order(StringComparer.Ordinal)
                    .Select(folder.Load),
            ];
        }

        var expected = await FactorsAsync("a.csv");
        Assert.Equal(3, expected.Length);
        foreach (var file in new[] { "a.edf", "a.vhdr", "a.set", "a_raw.fif" })
        {
            Assert.All(expected.Zip(await FactorsAsync(file)), pair =>
                InputFolder.AssertClose(pair.First, pair.Second, 2e-4)
            );
        }
    }
}
