using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class FifTests
{
    [Theory]
    [InlineData("undated_raw.fif")]
    [InlineData("dated_raw.fif")]
    public void RawDataHaveTheirChannelsAndEventsFromTheFirstSample(string name)
    {
        using var recording = RecordingFile.Open(PythonSamples.Files, name);

        Assert.Equal(
            [
                new("Fz", Position: new(0, 0.5, 0.5)),
                new("a contact with a long name", IsBad: true),
                new("eye", ChannelKind.Eog),
                new Channel("STI 014", ChannelKind.Trigger),
            ],
            recording.Channels
        );
        AssertClose(Counting(60), recording.ReadAll()[..60], 1e-4);
        Assert.Equal(
            [new(0.4, 0, "1"), new(0.5, 0.25, "BAD_blink"), new(1, 0, "a:b"), new RecordedEvent(1.4, 0, "2")],
            recording.Events
        );
    }

    [Fact]
    public void EpochsHaveTheirNames()
    {
        using var recording = RecordingFile.Open(PythonSamples.Files, "epochs-epo.fif");

        AssertClose(Counting(60), recording.ReadAll()[..60], 1e-4);
        Assert.Equal(["left", "right"], recording.Trials!.Labels);
        Assert.Equal(-0.4, recording.Trials.Start);
    }

    [Fact]
    public void JoinsAndSkipsSplitTheRecording()
    {
        using var joined = RecordingFile.Open(PythonSamples.Files, "joined_raw.fif");
        using var skipped = RecordingFile.Open(PythonSamples.Files, "skip_raw.fif");

        Assert.Equal([new(0, 20, 0), new Segment(20, 20, 2)], joined.Segments);
        Assert.Equal([new(0, 2000, 0), new Segment(2000, 35000, 5)], skipped.Segments);
        Assert.Equal(5000, skipped.Row(0)[2000], 1e-3);
    }

    [Fact]
    public void ASplitRecordingIsReadThroughAllItsParts()
    {
        var files = PythonSamples.Files;
        using var recording = RecordingFile.Open(files, "split_raw.fif");

        AssertClose(Counting(80000), recording.ReadAll(), 0.01);
        Assert.Equal(PythonSamples.Starting("split").Length, recording.Paths.Count);
        files.Remove("split_raw-1.fif");
        AssertRefused(() => RecordingFile.Open(files, "split_raw.fif"), "split_raw-1.fif");
    }

    [Fact]
    public void AFileCutShortKeepsItsWholeBuffers()
    {
        var files = PythonSamples.Files;
        files["undated_raw.fif"] = files["undated_raw.fif"][..^100];
        using var recording = RecordingFile.Open(files, "undated_raw.fif");

        AssertClose(Counting(14), recording.Row(0), 1e-4);
        recording.AssertWarns("cut short");
    }

    [Fact]
    public void AnAverageIsRefused() =>
        AssertRefused(() => RecordingFile.Open(PythonSamples.Files, "average-ave.fif"), "neither raw data nor epochs");
}
