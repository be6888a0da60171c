using System.Buffers.Binary;
using System.Globalization;
using Polyad.Formats.Bids;
using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Tests;

/// <summary>Clocks, pauses and joins.</summary>
public sealed class TimeTests
{
    private const double UnixTime = 1.6e9;
    private const string BidsPath = "sub-01/eeg/sub-01_task-a_eeg.edf";

    private static readonly EdfSample Plain = new(new SignalSample("Fz"), new SignalSample("Cz"));

    private static FileRecording Table(string header, int rows, Func<int, FormattableString> row, double? rate = null)
    {
        var text = string.Join('\n', Enumerable.Range(0, rows).Select(index => Invariant(row(index))).Prepend(header));
        return RecordingFile.Open(new MemoryFiles { { "t.csv", text } }, "t.csv", rate: rate);
    }

    private static string[] Brain(Recording recording) =>
        [.. recording.Channels.Where(channel => channel.Kind == ChannelKind.Brain).Select(channel => channel.Name)];

    [Fact]
    public void BioSemisNewEpochBitBreaksEveryRate()
    {
        int[] status = [.. Enumerable.Range(0, 12).Select(at => at is < 4 or >= 8 ? 0x110000 : 0x100000)];
        using var recording = new EdfSample(new("Fz"), new("Status", Values: status), new("Resp", 2))
        {
            IsBdf = true,
        }.Open();

        Assert.Equal([new(0, 8, 0), new Segment(8, 4, 2)], recording.Segments);
        Assert.Equal([0, 4], recording.OtherRates[0].Segments.Select(segment => segment.Start));
        Assert.Empty(recording.Events);
    }

    [Theory]
    [InlineData("boundary", 2)]
    [InlineData("EDGE boundary", 2)]
    [InlineData("New Segment/", 2)]
    [InlineData("Recording resumed", 2)]
    [InlineData("phrase boundary", 1)]
    [InlineData("pause", 1)]
    public void AnotherProgramsMarkOfAJoinBreaksAnEdfFileAndABidsRecording(string label, int stretches)
    {
        var marked = Plain with { Annotations = ["+0||$", $"+1||$+1.5|{label}|$", "+2||$"] };
        using var edf = marked.Open();
        using var byTable = BidsDataset.Open(
            Dataset(Plain, "events.tsv", $"onset\tduration\ttrial_type\n1.5\t0\t{label}\n"),
            BidsPath
        );
        using var underTable = BidsDataset.Open(Dataset(marked, "events.tsv", "onset\tduration\n1\t0\n"), BidsPath);
        using var asCondition = RecordingFile.Open(
            new MemoryFiles { ["a.edf"] = marked.ToBytes() },
            "a.edf",
            options: new() { NoBreaks = [label] }
        );

        Assert.All([edf, byTable, underTable], recording =>
            Assert.Equal(new long[] { 0, 6 }[..stretches], recording.Segments.Select(segment => segment.Start))
        );
        Assert.Single(asCondition.Segments);
    }

    [Fact]
    public void ASidecarTellsOfEpochsAndOfBreaksThatNothingMarks()
    {
        using var epoched = BidsDataset.Open(
            Dataset(Plain, "eeg.json", """{"RecordingType": "epoched", "EpochLength": 1}"""),
            BidsPath
        );
        using var unmarked = BidsDataset.Open(
            Dataset(Plain, "eeg.json", """{"RecordingType": "discontinuous"}"""),
            BidsPath
        );

        Assert.Equal([0, 4, 8], epoched.Segments.Select(segment => segment.Start));
        unmarked.AssertWarns("nothing says where it breaks");
    }

    [Theory]
    [InlineData(2.5, 3.671875)]
    [InlineData(1 / 256.0, 1.175781)]
    [InlineData(-300 / 256.0, 1.171875)]
    public void AJumpInRoundedTimesIsABreak(double jump, double resumes)
    {
        using var recording = Table("time,Fz", 600, row => $"{row / 256.0 + (row < 300 ? 0 : jump):F3},{row % 7}");

        Assert.Equal(256, recording.Rate);
        Assert.Equal([0, 300], recording.Segments.Select(segment => segment.Start));
        Assert.Equal(resumes, recording.Segments[1].Time, 1e-3);
    }

    [Fact]
    public void ALateStampIsNoBreak()
    {
        using var recording = Table("time,Fz", 600, row => $"{row / 250.0 + (row == 300 ? 0.003 : 0):F3},{row % 7}");

        Assert.Equal((250, 1), (recording.Rate, recording.Segments.Count));
    }

    [Theory]
    [InlineData("Time", 4, 0, null, 250, true)]
    [InlineData("Time", 4, 0, 250.0, 250, false)]
    [InlineData("Time (s)", 4, 0, null, 0.25, false)]
    [InlineData("timestamp", 4, 1000 * UnixTime, null, 250, false)]
    public void MillisecondsAreToldFromSeconds(
        string name,
        double step,
        double first,
        double? given,
        double rate,
        bool warns
    )
    {
        using var recording = Table($"{name},Fz", 50, row => $"{first + row * step:F1},{row % 7}", given);

        Assert.Equal((rate, warns), (recording.Rate, recording.Warnings.Count > 0));
    }

    [Theory]
    [InlineData("Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, Timestamp (Formatted), Timestamp\n")]
    [InlineData("")]
    public void OpenBciOpensAsItIs(string names)
    {
        var header = "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n" + names;
        using var recording = Table(header, 5000, row =>
            $"{row % 256}, {row % 7}.5, {row % 5}.5, 0.9, 12:26:40.000, {Arrival(row):F4}"
        );

        Assert.Equal(250, recording.Rate);
        Assert.Equal(["EXG Channel 0", "EXG Channel 1"], Brain(recording));
        Assert.Equal(names.Length > 0 ? [0, 2400] : [0], recording.Segments.Select(segment => segment.Start));

        // Bursts of 120 samples, and a pause of 5 s.
        static double Arrival(int row) => UnixTime + row / 120 * 0.48 + row % 120 * 1e-4 + (row < 2400 ? 0 : 5);
    }

    [Fact]
    public void MindMonitorsNotesAreEventsAndNoSamples()
    {
        static string Stamp(int sample) =>
            new DateTime(2024, 1, 31, 23, 59, 59)
                .AddSeconds(sample / 256.02)
                .ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
        using var recording = Table("TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,Elements", 600, row =>
            $"{(row == 128 ? Stamp(row) + ",,,,/Marker/1\n" : "")}{Stamp(row)},0.5,{row},1"
        );

        Assert.Equal((256, 1), (recording.Rate, recording.Segments.Count));
        Assert.Equal(["RAW_TP9", "RAW_AF7"], Brain(recording));
        Assert.Equal(Counting(600), recording.Row(1));
        Assert.Equal([new RecordedEvent(0.5, 0, "/Marker/1")], recording.Events);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void EmotivOpensAsItIs()
    {
        const string Header =
            "title:x, start timestamp:1600000000.1, headset type:EPOCX, channels:6, sampling rate:eeg_128;mot_64\n"
            + "Timestamp,OriginalTimestamp,EEG.Counter,EEG.AF3,EEG.T7,MarkerValueInt,CQ.AF3";
        using var table = Table(Header, 300, row =>
            $"{UnixTime + row / 128.03:F6},{UnixTime},{row % 128},4200.5,4100,{(row == 64 ? "3" : "")},4"
        );
        using var edf = RecordingFile.Open(
            new MemoryFiles { ["a.edf"] = [.. "20160817"u8, .. Plain.ToBytes()[8..]] },
            "a.edf"
        );

        Assert.Equal(["EEG.AF3", "EEG.T7"], Brain(table));
        Assert.Equal([new RecordedEvent(0.5, 0, "3")], table.Events);
        Assert.Equal(Counting(12).Select(value => value / 2), edf.Row(0));
        edf.AssertWarns("version");
    }

    [Fact]
    public void Rf64EndsWhereItsSizeChunkSays()
    {
        var sizes = new byte[28];
        sizes[8] = 4;
        byte[] format = [1, 0, 1, 0, 0x40, 0x1F, 0, 0, 0x80, 0x3E, 0, 0, 2, 0, 16, 0];
        byte[] unknown = [255, 255, 255, 255];
        byte[] bytes =
        [
            .. "RF64"u8,
            .. unknown,
            .. "WAVEds64"u8,
            28,
            0,
            0,
            0,
            .. sizes,
            .. "fmt "u8,
            16,
            0,
            0,
            0,
            .. format,
            .. "data"u8,
            .. unknown,
            0,
            64,
            0,
            192,
            .. "LIST"u8,
            4,
            0,
            0,
            0,
            .. "INFO"u8,
        ];
        using var sound = RecordingFile.Open(new MemoryFiles { ["a.wav"] = bytes }, "a.wav");

        Assert.Equal([0.5, -0.5], sound.ReadAll());
    }

    [Fact]
    public void AFifTagMayPointBackButNotInALoop()
    {
        const int NextOffset = 12;
        const int SecondTag = 36;
        var files = PythonSamples.Files;
        var path = files.Keys.First(name => name.EndsWith("raw.fif", StringComparison.Ordinal));
        using var plain = RecordingFile.Open(files, path);

        // The first tag leads to an empty one at the end, and that one back.
        byte[] bytes = [.. files[path], 0, 0, 0, 108, .. new byte[NextOffset]];
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(NextOffset), files[path].Length);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(files[path].Length + NextOffset), SecondTag);
        var end = files[path].Length;
        files[path] = bytes;
        using var linked = RecordingFile.Open(files, path);

        Assert.Equal(plain.ReadAll(), linked.ReadAll());
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(end + NextOffset), end);
        AssertRefused(() => RecordingFile.Open(files, path), "loop");
    }

    private static MemoryFiles Dataset(EdfSample sample, string ending, string sidecar) =>
        new()
        {
            { BidsPath, sample.ToBytes() },
            { BidsPath.Replace("eeg.edf", ending, StringComparison.Ordinal), sidecar },
        };
}
