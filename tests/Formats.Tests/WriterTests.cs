using System.Text;
using Polyad.Formats.Arrays;
using Polyad.Formats.Edf;
using Polyad.Formats.Matlab;
using Polyad.Formats.Recordings;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class WriterTests
{
    [Fact]
    public void EdfReadsBackWithinQuantisation()
    {
        var data = Matrix.Create(3, 250, (channel, time) => 80 * Math.Sin(0.1 * time * (channel + 1)));
        RecordedEvent[] events = [new(0.25, 0, "go"), new(2.125, 0.25, "süß")];
        var files = new MemoryFiles
        {
            ["a.edf"] = MemoryFiles.Written(stream => EdfWriter.Write(stream, ["Fz", "Cz", "Pz"], 100, data, events)),
        };

        using var recording = RecordingFile.Open(files, "a.edf");

        Assert.Equal((100, 250), (recording.Rate, recording.Samples));
        Assert.Equal(events, recording.Events);
        Assert.Empty(recording.Warnings);
        var piece = new double[2 * 120];
        recording.Read([2, 0], 37, 120, piece);
        AssertClose([.. data.Row(2).Slice(37, 120), .. data.Row(0).Slice(37, 120)], piece, 80.0 / 65534);
    }

    [Fact]
    public void NpyTakesPiecesInAnyOrder()
    {
        var files = new MemoryFiles
        {
            ["a.npy"] = MemoryFiles.Written(stream =>
            {
                var writer = new NpyWriter(stream, [2, 3], Precision.Single);
                writer.WriteAt(3, [4, 5, 6]);
                writer.WriteAt(0, [1, 2]);
                writer.Append([3]);
            }),
        };

        using var array = ArrayFile.Open(files, "a.npy");

        Assert.Equal([2, 3], array.Shape);
        Assert.Equal([1, 2, 3, 4, 5, 6], array.ReadAll());
        Assert.Equal([2, 3, 5, 6], array.ReadRange(1, 2, axis: 1));
    }

    [Fact]
    public void SciPyAndMneReadWhatIsWritten()
    {
        const string Script = """
            import os, sys, mne, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            x = np.arange(24).reshape(2, 3, 4)
            assert (np.load("a.npy") == x).all() and np.load("a.npy").dtype == "f4"
            mat = scipy.io.loadmat("a.mat", simplify_cells=True)
            assert (mat["factors"]["x01"]["core"] == x).all() and mat["factors"]["a_b"] == 1 and mat["factors"]["a_b_2"] == "süß"
            raw = mne.io.read_raw_edf("a.edf", verbose=False)
            assert np.allclose(raw.get_data() * 1e6, x.reshape(2, 12), atol=1e-3) and raw.info["sfreq"] == 4
            print(*mat["names"], *raw.ch_names, *raw.annotations.description, *raw.annotations.onset)
            """;
        using var folder = new ScratchFolder();
        Dictionary<string, object> factors = new()
        {
            ["01"] = new Dictionary<string, object> { ["core"] = new MatArray([2, 3, 4], Counting(24)) },
            ["a-b"] = 1.0,
            ["a b"] = "süß",
        };
        Dictionary<string, object> variables = new() { ["factors"] = factors, ["names"] = new[] { "Fz", "=1" } };
        File.WriteAllBytes(folder["a.mat"], MemoryFiles.Written(stream => MatWriter.Write(stream, variables)));
        File.WriteAllBytes(
            folder["a.npy"],
            MemoryFiles.Written(stream => NpyWriter.Write(stream, DenseTensor.FromValues(Counting(24), [2, 3, 4])))
        );
        File.WriteAllBytes(
            folder["a.edf"],
            MemoryFiles.Written(stream =>
                EdfWriter.Write(stream, ["C3", "C4"], 4, new(2, 12, Counting(24)), [new(1.5, 0, "go")])
            )
        );

        Assert.Equal("Fz =1 C3 C4 go 1.5", Prerequisite.Python(Script, folder.Root).Trim());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @x", "' @x")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("x;=1", "\"x;=1\"")]
    [InlineData("-1", "-1")]
    [InlineData(-0.1 - 0.2, "-0.30000000000000004")]
    [InlineData(true, "true")]
    public void CsvKeepsTextAsTextAndNumbersExact(object cell, string expected)
    {
        var bytes = MemoryFiles.Written(stream =>
        {
            using var writer = new CsvWriter(stream, ["a", "b"]);
            writer.WriteRow(cell, null);
        });

        Assert.Equal($"a,b\n{expected},\n", Encoding.UTF8.GetString(bytes));
    }
}
