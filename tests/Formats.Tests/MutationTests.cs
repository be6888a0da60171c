using System.Globalization;
using Polyad.Formats.Arrays;
using Polyad.Formats.Bids;
using Polyad.Formats.Metadata;
using Polyad.Formats.Recordings;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

/// <summary>
/// A damaged file ends in a result or an input error: no other exception, no hang, and no allocation that its size
/// cannot justify. POLYAD_MUTATIONS sets the number of cases over all parsers; a failure names the case, which repeats
/// exactly.
/// </summary>
public sealed class MutationTests
{
    private const int Parsers = 20;
    private const int ValuesRead = 4096;

    /// <summary>Buffers of fixed size, and what deflate could honestly unpack from each byte.</summary>
    private static long Allowance(long fileBytes) => (4 << 20) + 2 * Limits.Inflation * fileBytes;

    private static int Cases =>
        int.Parse(Environment.GetEnvironmentVariable("POLYAD_MUTATIONS") ?? "30000", CultureInfo.InvariantCulture)
        / Parsers;

    [Fact]
    public void Edf()
    {
        var sample = new EdfSample(new("Fz"), new("Fz"), new("ECG", 8), new("Status"))
        {
            Reserved = "EDF+D",
            Annotations = ["+0||$+1~2|a|$", "+1||$", "+5||$"],
        };
        Run(
            new()
            {
                ["a.edf"] = sample.ToBytes(),
                ["a.bdf"] = (sample with { IsBdf = true, StatedRecords = "-1" }).ToBytes(),
            },
            ReadRecording
        );
    }

    [Fact]
    public void BrainVision()
    {
        var files = HandMade.BrainVision(
            ("=4000", "=4000\nDataPoints=4\nSegmentationType=MARKERBASED\nSegmentDataPoints=2")
        );
        files["b.vhdr"] = HandMade.BrainVision(
            ("BINARY", "ASCII"),
            ("a.eeg", "b.dat"),
            ("[Binary Infos]", "[ASCII Infos]\nSkipColumns=1")
        )["a.vhdr"];
        files.Add("b.dat", "0 1 2\n1 3,5 4\n");
        Run(files, (source, path) => ReadRecording(source, path[0] + ".vhdr"));
    }

    [Fact]
    public void Wav() => Run(new() { ["a.wav"] = HandMade.Wav() }, ReadRecording);

    [Fact]
    public void Tables()
    {
        var files = new MemoryFiles
        {
            { "a.csv", "Title\nonset;duration;label\ns;ms;\n0,5;1.234,5;\"a;\"\"b\"\n1,125;n/a;süß\n2;0;7\n" },
            { "b.txt", "# time name x y z\n0 Fz 1 2 3\n1 Cz 4.5 5 6e1\n2 Pz 7 8 9\n" },
            {
                "c.tsv",
                [0xFF, 0xFE, .. System.Text.Encoding.Unicode.GetBytes("time\tclass\r\n0\t1\r\n1\t2\r\n2\t1\r\n")]
            },
        };
        Action<MemoryFiles, string>[] readers =
        [
            ReadRecording,
            ReadArray,
            (source, path) => EventTable.Read(source, path),
            (source, path) => StimulusTable.Read(source, path),
            (source, path) => LabelTable.Read(source, path, 3),
            (source, path) => PositionTable.Read(source, path, ["Fz", "Cz", "Pz"]),
        ];
        var turn = 0;
        Run(files, (source, path) => readers[turn++ / files.Count % readers.Length](source, path));
    }

    [Fact]
    public void LabTables()
    {
        var files = new MemoryFiles
        {
            { "a.xlsx", WorkbookSample.Of("Title\n\ntime|Fz\n=0|1,5\n=0.1|#N/A") },
            {
                "b.csv",
                "%Sample Rate = 250\nTimeStamp,RAW_TP9,Elements\n10:00:00.000,1\n10:00:00.004,,x\n10:00:00.004,2"
            },
            { "c.elc", "Positions\nFz : 1 0 1\n0 0 1\n-1 0 1\nLabels\nFz Cz Pz" },
            { "d.ced", "labels\ttheta\tradius\tX\tY\tZ\nFz\t0\t0.25\nCz\t\t\t0\t0\t1" },
        };
        Run(files, (source, path) =>
        {
            if (CapFiles.IsNamed(path))
            {
                PositionTable.Read(source, path, ["Fz", "Cz"]);
            }
            else
            {
                ReadRecording(source, path);
            }
        });
    }

    [Fact]
    public void Bids()
    {
        var files = HandMade.Bids();
        var path = BidsDataset.Find(files, "d", new())[0].Path;
        using var whole = BidsDataset.Open(files, path);
        Run(files.Copy([.. whole.Paths, "d/participants.tsv"]), (source, _) =>
        {
            BidsDataset.Participants(source, "d");
            using var recording = BidsDataset.Open(source, path);
            Check(recording);
        });
    }

    [Fact]
    public void NumPy() =>
        Run(
            Python(
                "array-little-i2.npy",
                "array-big-fortran-f8.npy",
                "array-version2.npy",
                "array.npz",
                "array-compressed.npz"
            ),
            ReadArray
        );

    [Fact]
    public void Labels() =>
        Run(Python("labels.npy", "labels.mat", "mask.npy", "array-compressed.npz"), (source, path) =>
            LabelTable.Read(source, path, 3)
        );

    [Fact]
    public void MatArrays() =>
        Run(Python("array.mat", "array-compressed.mat", "several.mat", "array-v73.mat"), ReadArray);

    [Fact]
    public void Hdf5() =>
        Run(
            Python([
                .. PythonSamples.Starting("array-earliest"),
                .. PythonSamples.Starting("array-latest"),
                "group-latest.h5",
                "odd.h5",
                "notes.h5",
            ]),
            (source, path) =>
                ReadArray(
                    source,
                    path,
                    path == "odd.h5" ? "partly"
                        : path[0] == 'g' ? "x10"
                        : null
                )
        );

    [Fact]
    public void Eeglab() =>
        Run(
            Python(
                "eeglab.set",
                "eeglab-bare.set",
                "eeglab-compressed.set",
                "eeglab-apart.set",
                "eeglab-apart.fdt",
                "eeglab-v73.set",
                "epochs-eeglab.set"
            ),
            (source, path) => ReadRecording(source, Path.ChangeExtension(path, "set"))
        );

    [Fact]
    public void FieldTrip() =>
        Run(
            Python(
                "fieldtrip.mat",
                "fieldtrip-uneven.mat",
                "epochs-fieldtrip.mat",
                "epochs-timelock.mat",
                "epochs-fieldtrip-v73.mat"
            ),
            ReadRecording
        );

    [Fact]
    public void Fif() =>
        Run(Python("undated_raw.fif", "joined_raw.fif", "epochs-epo.fif", "packed_raw.fif.gz"), ReadRecording);

    [Fact]
    public void Gdf() => Run(LabSamples.Starting("one.gdf", "two.gdf", "mixed.gdf"), ReadRecording);

    [Fact]
    public void Neuroscan() =>
        Run(LabSamples.Starting("narrow.cnt", "wide.cnt", "runs.cnt", "marked.cnt"), ReadRecording);

    [Fact]
    public void NihonKohden() =>
        Run(LabSamples.Starting("blocks.", "extended."), (source, path) =>
            ReadRecording(source, path[0] == 'b' ? "blocks.EEG" : "extended.eeg")
        );

    [Fact]
    public void EgiRaw() => Run(LabSamples.Starting("floats.raw", "integers.raw", "segments.raw"), ReadRecording);

    [Fact]
    public void EgiMff()
    {
        var files = LabSamples.Starting("physiology.mff", "trials.mff");
        var unread = files.Keys.Where(path => Path.GetFileName(path) is "subject.xml" or "sensorLayout.xml");
        Run(files.Copy(files.Keys.Except(unread)), (source, path) => ReadRecording(source, path.Split('/')[0]));
    }

    [Fact]
    public void Xdf() => Run(LabSamples.Starting("small.xdf"), ReadRecording);

    [Fact]
    public void Nwb()
    {
        var turn = 0;
        Run(LabSamples.Starting("earliest.nwb", "latest.nwb"), (source, path) =>
        {
            using var recording = RecordingFile.Open(source, path, turn++ / source.Count % 2 == 0 ? null : "lfp");
            Check(recording);
        });
    }

    [Fact]
    public void DenseAttributes() => Run(LabSamples.Starting("dense.h5"), ReadArray);

    private static MemoryFiles Python(params string[] names) => PythonSamples.Files.Copy(names);

    private static void Run(MemoryFiles files, Action<MemoryFiles, string> read)
    {
        var paths = files.Keys.ToArray();
        var failures = new Dictionary<string, string>();
        var accepted = 0;
        var current = 0;
        var worker = new Thread(() =>
        {
            for (; current < Cases; current++)
            {
                var path = paths[current % paths.Length];
                var original = files[path];
                files[path] = Mutator.Mutate(original, new Random(current));
                var before = GC.GetAllocatedBytesForCurrentThread();
                var error = Record.Exception(() => read(files, path));
                var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
                accepted += error is null ? 1 : 0;
                if (error is not (null or InputException) || allocated > Allowance(original.Length))
                {
                    failures.TryAdd(error?.StackTrace ?? "", $"{path}, case {current}, {allocated} bytes: {error}");
                }

                files[path] = original;
            }
        })
        {
            IsBackground = true,
        };

        worker.Start();
        for (var seen = -1; !worker.Join(TimeSpan.FromSeconds(30)); seen = current)
        {
            Assert.True(current > seen, $"Case {current} hangs.");
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.InRange(accepted, Cases / 50, Cases - 1);
    }

    private static void ReadArray(MemoryFiles files, string path) => ReadArray(files, path, null);

    private static void ReadArray(MemoryFiles files, string path, string? variable)
    {
        using var array = ArrayFile.Open(files, path, variable);
        Assert.InRange(array.Length, 1, (long)Limits.Inflation * files[path].Length);
        array.Read(new int[array.Shape.Length], [.. array.Shape.Select(size => Math.Min(size, 8))]);
        _ = (array.Notes.Rate(), array.Notes.Channels(), array.Notes.Units(), array.Notes.Events([]));
    }

    private static void ReadRecording(MemoryFiles files, string path)
    {
        using var recording = RecordingFile.Open(files, path);
        Check(recording);
    }

    private static void Check(FileRecording recording)
    {
        Assert.Equal(recording.Samples, recording.Segments.Sum(segment => segment.Length));
        Assert.Equal(recording.Segments.Count, recording.Trials?.Labels.Length ?? recording.Segments.Count);
        Assert.Equal(
            recording.Channels.Count,
            recording.Channels.DistinctBy(channel => Channel.Key(channel.Name)).Count()
        );
        Assert.True(recording.Events.All(item => double.IsFinite(item.Onset) && item.Duration >= 0));
        foreach (var part in recording.OtherRates.Prepend(recording))
        {
            var count = (int)Math.Min(part.Samples, ValuesRead / Math.Max(1, part.Channels.Count));
            part.Read(
                [.. Enumerable.Range(0, part.Channels.Count)],
                part.Samples - count,
                count,
                new double[count * part.Channels.Count]
            );
        }
    }
}
