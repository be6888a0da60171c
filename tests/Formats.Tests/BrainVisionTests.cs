using System.Text;
using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class BrainVisionTests
{
    private static readonly double[] Microvolts = [0, 1, 2, 3, 1000, 3000, 5000, 7000];

    [Fact]
    public void HeaderMarkersAndSamplesAreRead()
    {
        using var recording = RecordingFile.Open(HandMade.BrainVision(), "a.vhdr");

        Assert.Equal([new("Fz", Position: new(0, 1, 0)), new Channel("a,b")], recording.Channels);
        Assert.Equal(Microvolts, recording.ReadAll());
        Assert.Equal(new RecordedEvent(0.004, 0.008, "Stimulus/S  1"), recording.Events[1]);
        Assert.Equal(4, recording.Events.Count);
        Assert.Equal([new(0, 2, 0), new Segment(2, 2, 0.008)], recording.Segments);
        Assert.Equal(["a.vhdr", "a.eeg", "a.vmrk"], recording.Paths);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void EveryLayoutGivesTheSameValues()
    {
        static byte[] Text(string text) => Encoding.ASCII.GetBytes(text);
        Assert.All(
            new (byte[] Data, (string, string)[] Edits)[]
            {
                (
                    HandMade.Bytes<float>(0, 2, 4, 6, 1, 3, 5, 7),
                    [("INT_16", "IEEE_FLOAT_32"), ("MULTIPLEXED", "VECTORIZED")]
                ),
                (
                    HandMade.Bytes(0, 1, 2, 3, 4, 5, 6, 7),
                    [("INT_16", "int_32"), ("Common Infos", "Common infos"), (",0.5,", ",0,5,")]
                ),
                (
                    [9, 9, 9, 0, 0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7],
                    [("INT_16", "UINT_16\nUseBigEndianOrder=YES\nDataOffset=3")]
                ),
                (
                    Text("Fz b\r\n0 1\r\n2,0  3\r\n4\t5\r\n6 7\r\n"),
                    [("BINARY", "ASCII"), ("[Binary Infos]", "[ASCII Infos]\nSkipLines=1")]
                ),
                (
                    Text("Fz 0 2 4 6\nb 1 3 5 7"),
                    [
                        ("BINARY", "ASCII"),
                        ("[Binary Infos]", "[ASCII Infos]\nSkipColumns=1"),
                        ("MULTIPLEXED", "VECTORIZED"),
                    ]
                ),
            },
            layout =>
            {
                var files = HandMade.BrainVision(layout.Edits);
                files["a.eeg"] = layout.Data;
                using var recording = RecordingFile.Open(files, "a.vhdr");
                Assert.Equal(Microvolts, recording.ReadAll());
            }
        );
    }

    [Fact]
    public void RenamedCompanionsAreFoundAndAreAllThatASiloNeeds()
    {
        var files = HandMade.BrainVision(("=a.eeg", @"=C:\data\Secret.eeg"));
        files.Rename("a.vhdr", "x/b.vhdr");
        files.Rename("a.eeg", "x/B.EEG");
        files.Rename("a.vmrk", "x/b.vmrk");
        using var planned = RecordingFile.Open(files, "x/b.vhdr");
        using var uploaded = RecordingFile.Open(files.Copy(planned.Paths), "x/b.vhdr");

        Assert.Equal(Microvolts, uploaded.ReadAll());
        Assert.Equal(4, uploaded.Events.Count);
        planned.AssertWarns("renamed");
        Assert.DoesNotContain("Secret", string.Concat(planned.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ACopyThatStillNamesTheOriginalIsPointedOut()
    {
        var files = HandMade.BrainVision();
        files["b.vhdr"] = files["a.vhdr"];
        files["b.eeg"] = new byte[16];
        using var recording = RecordingFile.Open(files, "b.vhdr");

        recording.AssertWarns("though b.eeg lies beside it");
    }

    [Fact]
    public void MissingMarkersWarnAndMissingSamplesStop()
    {
        var files = HandMade.BrainVision();
        files.Remove("a.vmrk");
        using var recording = RecordingFile.Open(files, "a.vhdr");

        recording.AssertWarns("marker file");
        AssertRefused(() => RecordingFile.Open(files, "a.eeg"), ".vhdr");
        files.Remove("a.eeg");
        AssertRefused(() => RecordingFile.Open(files, "a.vhdr"), "missing", "a.eeg");
    }

    [Fact]
    public void AShortFileIsReadOnlyWhereNothingCanShift()
    {
        var multiplexed = HandMade.BrainVision();
        var vectorized = HandMade.BrainVision(("MULTIPLEXED", "VECTORIZED\nDataPoints=4"));
        multiplexed["a.eeg"] = multiplexed["a.eeg"][..^1];
        vectorized["a.eeg"] = vectorized["a.eeg"][..^4];
        using var recording = RecordingFile.Open(multiplexed, "a.vhdr");

        Assert.Equal([0, 1, 2], recording.Row(0));
        recording.AssertWarns("cut short");
        AssertRefused(() => RecordingFile.Open(vectorized, "a.vhdr"), "a.eeg", "size");
    }

    [Fact]
    public void ExportedSegmentsAreTrials()
    {
        var files = HandMade.BrainVision(("=4000", "=3333.333\nSegmentationType=MARKERBASED\nSegmentDataPoints=2"));
        using var recording = RecordingFile.Open(files, "a.vhdr");

        Assert.Equal((300, -1 / 300.0), (recording.Rate, recording.Trials!.Start));
        Assert.Equal(["Stimulus/S  1", ""], recording.Trials.Labels);
    }

    [Theory]
    [InlineData("=BINARY", "=BINARY\nDataType=FREQUENCYDOMAIN", "spectra")]
    [InlineData("INT_16", "INT_12", "INT_12")]
    [InlineData("0.5", "half", "Ch1")]
    [InlineData("Channels=2", "Channels=100000", "limit")]
    public void WhatCannotBeReadRightlyIsRefused(string from, string to, string cause) =>
        AssertRefused(() => RecordingFile.Open(HandMade.BrainVision((from, to)), "a.vhdr"), "a.vhdr", cause);
}
