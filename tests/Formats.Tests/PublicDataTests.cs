using System.Text.Json;
using Polyad.Formats.Arrays;
using Polyad.Formats.Bids;
using Polyad.Formats.Events;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

/// <summary>The MNE projects' test files, against what MNE reads from them.</summary>
public sealed class PublicDataTests
{
    private static DiskFiles Files => new(Prerequisite.SharedData("formats"));

    [Fact]
    public void EveryRecordingReads()
    {
        var root = Prerequisite.SharedData("formats");
        string[] paths =
        [
            .. Directory
                .EnumerateFiles(root, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path))
                .Where(path =>
                    FileFormats.Extension(path) is ".edf" or ".bdf" or ".vhdr" or ".set" or ".fif" or ".mat"
                ),
        ];

        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            Assert.True(RecordingFile.IsRecording(Files, path));
            using var recording = RecordingFile.Open(Files, path);
            Assert.True(recording.Channels.Count + recording.Events.Count > 0);
            Assert.Equal(recording.Samples, recording.Segments.Sum(segment => segment.Length));
            Assert.All(recording.OtherRates.Prepend(recording), part =>
                Assert.All(part.ReadAll(), value => Assert.True(double.IsFinite(value)))
            );
        });
    }

    [Fact]
    public void RecordingsMatchTheExpectedValues()
    {
        using var json = JsonDocument.Parse(File.ReadAllText(Prerequisite.SharedData("formats/expected.json")));
        Assert.All(json.RootElement.EnumerateObject(), entry =>
        {
            var expected = entry.Value;
            using var recording = RecordingFile.Open(Files, entry.Name);
            var trials = recording.Trials?.Labels.Length;
            Assert.Equal(expected.GetProperty("rate").GetDouble(), recording.Rate);
            Assert.Equal(expected.GetProperty("trials").Deserialize<int?>(), trials);
            Assert.Equal(expected.GetProperty("samples").GetInt64(), recording.Samples / (trials ?? 1));

            // MNE counts annotations only; the codes of a trigger channel are events here as well.
            var codes = Triggers.Find(recording).ToHashSet();
            Assert.Equal(
                expected.GetProperty("events").Deserialize<Dictionary<string, int>>(),
                recording.Events.Where(item => !codes.Contains(item)).CountBy(item => item.Label).ToDictionary()
            );
            foreach (var channel in expected.GetProperty("channels").EnumerateObject())
            {
                var values = recording.Row(Array.IndexOf(recording.Names(), channel.Name));
                var mean = values.Average();
                double[] actual =
                [
                    values[0],
                    mean,
                    Math.Sqrt(values.Average(value => (value - mean) * (value - mean))),
                ];
                double[] wanted =
                [
                    .. new[] { "first", "mean", "sd" }.Select(key => channel.Value.GetProperty(key).GetDouble()),
                ];
                AssertClose(wanted, actual, 1e-6 * wanted.Max(Math.Abs));
            }
        });
    }

    [Theory]
    [InlineData("eeglab/test_raw.set", "eeglab/test_raw_h5.set")]
    [InlineData("eeglab/test_epochs.set", "eeglab/test_epochs_onefile.set")]
    [InlineData("mat/fieldtrip_CNT_raw_v7.mat", "mat/fieldtrip_CNT_raw_v73.mat")]
    [InlineData("mat/fieldtrip_CNT_epoched_v7.mat", "mat/fieldtrip_CNT_epoched_v73.mat")]
    public void TwoFormsOfOneRecordingAgree(string one, string other)
    {
        using var first = RecordingFile.Open(Files, one);
        using var second = RecordingFile.Open(Files, other);

        Assert.Equal(first.Channels, second.Channels);
        Assert.Equal(first.Events, second.Events);
        Assert.Equal(first.Segments, second.Segments);
        Assert.Equal(first.Trials?.Labels, second.Trials?.Labels);
        Assert.True(first.ReadAll().SequenceEqual(second.ReadAll()));
    }

    [Fact]
    public void EpochsHaveTheirLabelsAndStart()
    {
        using var fieldTrip = RecordingFile.Open(Files, "mat/fieldtrip_CNT_epoched_v73.mat");
        using var eeglab = RecordingFile.Open(Files, "eeglab/test_epochs.set");

        Assert.Equal(["7", "7", "109"], fieldTrip.Trials!.Labels);
        Assert.Equal((400, -0.01), (fieldTrip.Rate, fieldTrip.Trials.Start));
        Assert.Equal(60.59265137, fieldTrip.Row(0)[0], 1e-7);
        Assert.Equal(("S255", -0.06), (eeglab.Trials!.Labels[0], eeglab.Trials.Start));
    }

    [Fact]
    public void StatusCodesAreThoseThatMneFinds()
    {
        const string Script = """
            import sys, mne
            raw = mne.io.read_raw_bdf(sys.argv[1], verbose=False)
            print(*(f"{sample}:{code}" for sample, _, code in mne.find_events(raw, shortest_event=1, verbose=False)))
            """;
        using var recording = RecordingFile.Open(Files, "bdf/test_bdf_stim_channel.bdf");

        Assert.Equal(
            Prerequisite.Python(Script, Files.FullPath(recording.Paths[0])).Trim().Split(' '),
            recording.Events.Select(item => $"{Math.Round(item.Onset * recording.Rate)}:{item.Label}")
        );
    }

    [Fact]
    public void TheBidsExampleGetsItsSidecars()
    {
        var found = Assert.Single(BidsDataset.Find(Files, "bids/tiny_bids", new BidsFilter { Tasks = ["rest"] }));
        using var recording = BidsDataset.Open(Files, found.Path);

        Assert.Equal([new(0, 0, "start_experiment"), new RecordedEvent(0.2, 0, "show_stimulus")], recording.Events);
        Assert.Equal(64, recording.Channels.Count(channel => channel.Kind == ChannelKind.Brain));
        Assert.Equal(-0.0374127, recording.Channels[0].Position!.Value.X, 1e-7);
        Assert.Equal("29", BidsDataset.Participants(Files, "bids/tiny_bids")["01"]["Age"]);
    }

    [Fact]
    public void AMatlabTensorKeepsItsShape()
    {
        using var array = ArrayFile.Open(new DiskFiles(Prerequisite.SharedData("seizure-plv")), "PLVseizure.mat");

        Assert.Equal([528, 97, 4], array.Shape);
        AssertClose([0.2773135, 0.20856774, 0.53985651], array.Read([0, 0, 0], [1, 1, 3]), 1e-7);
    }
}
