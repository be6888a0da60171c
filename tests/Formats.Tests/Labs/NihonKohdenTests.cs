using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class NihonKohdenTests
{
    private const double MicrovoltsInAStep = 0.09765625;

    [Fact]
    public void BlocksAreStretchesAndDcInputsAreNotBrain()
    {
        using var recording = LabSamples.Open("blocks.EEG");

        Assert.Equal([new(0, 100, 0), new Segment(100, 200, 1)], recording.Segments);
        Assert.Equal(["Fp1", "Fz", "DC01"], recording.Names()[..3]);
        Assert.Equal((ChannelKind.Brain, ChannelKind.Other), (recording.Channels[1].Kind, recording.Channels[2].Kind));
    }

    [Fact]
    public void AnEeg1200HasItsChannelsInExtendedBlocks()
    {
        using var recording = LabSamples.Open("extended.eeg");

        Assert.Equal(["HIP1", "HIP2", "DC01", "AMY1"], recording.Names());
        AssertClose(Counting(300).Select(value => (900 + value) * MicrovoltsInAStep), recording.Row(3), 1e-3);
        Assert.Equal(["1.25+0 seizure begins in the hippocampus"], recording.Listed());
    }

    [Fact]
    public void WhatIsMissingIsSaid()
    {
        using var alone = RecordingFile.Open(LabSamples.Starting("blocks.EEG"), "blocks.EEG");
        using var cut = LabSamples.OpenCut("blocks.EEG", 15);
        using var halved = LabSamples.OpenCut("blocks.EEG", 2579);

        Assert.Equal(["FP1", "FZ", "DC01", "X12/BP1"], alone.Names());
        alone.AssertWarns(".21E");
        alone.AssertWarns(".LOG");
        Assert.Equal((298, 50), (cut.Samples, halved.Samples));
        cut.AssertWarns("cut short");
        AssertRefused(() => LabSamples.Open("blocks.LOG"), "Name the .EEG file");
    }

    [Fact]
    public void ThePublicRecordingEqualsItsEdfTwin()
    {
        var files = new DiskFiles(Prerequisite.SharedData("formats/nihon-kohden"));
        using var recording = RecordingFile.Open(files, "MB0400FU.EEG");
        using var twin = RecordingFile.Open(files, "MB0400FU.EDF");

        Assert.Equal((twin.Rate, twin.Samples), (recording.Rate, recording.Samples));
        Assert.Equal(
            twin.Names().Select(name => name[4..].Replace("-Ref", "", StringComparison.Ordinal)),
            recording.Names()
        );
        Assert.Equal(twin.Channels.Select(channel => channel.Kind), recording.Channels.Select(channel => channel.Kind));
        foreach (var channel in Enumerable.Range(0, twin.Channels.Count))
        {
            // The EDF header gives each range in eight characters.
            AssertClose(twin.Row(channel), recording.Row(channel), 1e-5 * twin.Row(channel).Max(Math.Abs));
        }

        Assert.Equal(["0+0 REC START ALLE EEG", "1.14+0 A1+A2 OFF"], recording.Listed());
        Assert.Contains("1.14+0 A1+A2 OFF", twin.Listed());
        Assert.DoesNotContain("MB0400FU.PNT", files.Opened);
    }
}
