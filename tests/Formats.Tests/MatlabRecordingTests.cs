using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class MatlabRecordingTests
{
    private static readonly Channel[] Channels =
    [
        new("Fz", Position: new(0, 1, 1)),
        new("T7", Position: new(-1, 0, 0)),
        new("eye", ChannelKind.Eog),
    ];

    [Fact]
    public void EeglabReadsAlikeInEveryForm() =>
        Assert.All(PythonSamples.Starting("eeglab").Where(name => FileFormats.Extension(name) == ".set"), name =>
        {
            using var recording = RecordingFile.Open(PythonSamples.Files, name);

            Assert.Equal(Channels, recording.Channels);
            Assert.Equal(Counting(60), recording.ReadAll());
            Assert.Equal(
                [new(0.2, 0.2, "go"), new(0.75, 0, "boundary"), new RecordedEvent(1, 0, "7")],
                recording.Events
            );
            Assert.Equal([new(0, 8, 0), new Segment(8, 12, 0.8)], recording.Segments);
        });

    [Fact]
    public void AnFdtFileMayBeRenamedButMustBeWhole()
    {
        var files = PythonSamples.Files;
        files.Rename("eeglab-apart.set", "b.set");
        files.Rename("eeglab-apart.fdt", "b.fdt");
        using var recording = RecordingFile.Open(files, "b.set");

        Assert.Equal(Counting(60), recording.ReadAll());
        Assert.Equal(["b.set", "b.fdt"], recording.Paths);
        files["b.fdt"] = files["b.fdt"][..^12];
        AssertRefused(() => RecordingFile.Open(files, "b.set"), "b.fdt", "cut short");
        files.Remove("b.fdt");
        AssertRefused(() => RecordingFile.Open(files, "b.set"), "missing", "b.fdt");
    }

    [Theory]
    [InlineData("epochs-eeglab", "left", "right")]
    [InlineData("epochs-fieldtrip", "4", "5")]
    [InlineData("epochs-timelock", "4", "5")]
    public void TrialsLieEndToEnd(string prefix, string first, string second) =>
        Assert.All(PythonSamples.Starting(prefix), name =>
        {
            using var recording = RecordingFile.Open(PythonSamples.Files, name);

            Assert.Equal(Counting(60), recording.ReadAll());
            Assert.Equal([first, second], recording.Trials!.Labels);
            Assert.Equal(-0.2, recording.Trials.Start);
            Assert.Equal([new(0, 10, 0), new Segment(10, 10, 1)], recording.Segments);
        });

    [Fact]
    public void FieldTripGivesUnitsTypesPositionsAndEvents()
    {
        using var recording = RecordingFile.Open(PythonSamples.Files, "fieldtrip.mat");

        Assert.Equal(Channels, recording.Channels);
        Assert.Equal(10, recording.Rate);
        AssertClose(Counting(60), recording.ReadAll());
        Assert.Equal([new RecordedEvent(1, 0, "7")], recording.Events);
    }

    [Fact]
    public void UnevenTrialsBecomeStretchesWithEvents()
    {
        using var recording = RecordingFile.Open(PythonSamples.Files, "fieldtrip-uneven.mat");

        Assert.Null(recording.Trials);
        Assert.Equal([new(0, 6, 0), new Segment(6, 14, 0.6)], recording.Segments);
        Assert.Equal([new(0.2, 0, "4"), new RecordedEvent(1.1, 0, "5")], recording.Events);
    }

    [Fact]
    public void StructuresAreToldFromArraysAndFromEachOther()
    {
        var files = PythonSamples.Files;
        using var chosen = RecordingFile.Open(files, "fieldtrip-two.mat", "after");

        Assert.Equal(20, chosen.Samples);
        AssertRefused(() => RecordingFile.Open(files, "fieldtrip-two.mat"), "before, after");
        AssertRefused(() => RecordingFile.Open(files, "fieldtrip.mat", rate: 20), "10 Hz", "input.rate");
        Assert.False(RecordingFile.IsRecording(files, "array.mat"));
        Assert.False(RecordingFile.IsRecording(files, "eeglab.set", "EEG.data"));
    }
}
