using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class EgiTests
{
    [Fact]
    public void IntegersAreScaledAndEpochMarksAreBreaks()
    {
        using var recording = LabSamples.Open("integers.raw");

        AssertClose(Counting(20).Select(value => (20 + value) / 4), recording.Row(1));
        Assert.Equal(["0+0.1 epoc", "0.2+0.2 stim", "1+0.1 epoc", "1.2+0.1 stim"], recording.Listed());
        Assert.Equal([10, 10], recording.Segments.Select(segment => segment.Length));
    }

    [Fact]
    public void SegmentsAreTrialsAroundTheEventThatAllHave()
    {
        using var recording = LabSamples.Open("segments.raw");

        Assert.Equal(["right", "left"], recording.Trials!.Labels);
        Assert.Equal(-0.2, recording.Trials.Start);
        Assert.Equal(Counting(60), recording.ReadAll()[..60]);
    }

    [Theory]
    [InlineData("paused.mff")]
    [InlineData("physiology.mff/")]
    public void PausesAreGapsInMicrosecondsOrNanoseconds(string path)
    {
        using var recording = LabSamples.Open(path);

        Assert.Equal([new(0, 20, 0), new Segment(20, 10, 1)], recording.Segments);
        Assert.Equal(["0.05+0.02 stim", "1.03+0.02 resp"], recording.Listed());
        Assert.Equal(new Position(2, 2, 3), recording.Channels[1].Position);
        Assert.DoesNotContain(recording.Paths, file => file.EndsWith("subject.xml", StringComparison.Ordinal));
    }

    [Fact]
    public void PhysiologicalChannelsFollowTheEegEvenOneSampleShort()
    {
        using var recording = LabSamples.Open("physiology.mff");

        Assert.Equal(["E1", "E2", "VREF", "ECG", "Belt"], recording.Names());
        Assert.Equal([ChannelKind.Ecg, ChannelKind.Other], recording.Channels.Skip(3).Select(channel => channel.Kind));
        Assert.Equal(Counting(30).Select(value => 2 * (30 + value)), recording.Row(1));
        Assert.Equal([.. Counting(29).Select(value => 1000 * value), 0], recording.Row(3));
    }

    [Fact]
    public void CategoriesLabelTrialsAndBadOnesAreLeftOut()
    {
        using var recording = LabSamples.Open("trials.mff");

        Assert.Equal(["left", "right"], recording.Trials!.Labels);
        Assert.Equal(-0.02, recording.Trials.Start);
        Assert.Equal([.. Counting(10), .. Counting(30)[20..]], recording.Row(0));
        recording.AssertWarns("1 of its 3 segments are marked bad");
    }

    [Theory]
    [InlineData("floats.raw", null, 19)]
    [InlineData("segments.raw", null, 10)]
    [InlineData("paused.mff", "paused.mff/signal1.bin", 20)]
    public void AFileCutShortKeepsWhatIsWhole(string path, string? file, int samples)
    {
        using var recording = LabSamples.OpenCut(path, 3, file);

        Assert.Equal(samples, recording.Samples);
        recording.AssertWarns("cut short");
    }

    [Fact]
    public void WhatIsNoWholeFolderIsRefused()
    {
        var files = LabSamples.Starting("paused.mff");
        files.Add("packed.mff", "PK");
        files.Add("typed.mff/info.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>");
        files.Remove("paused.mff/info.xml");

        AssertRefused(() => RecordingFile.Open(files, "paused.mff"), "no info.xml");
        AssertRefused(() => RecordingFile.Open(files, "packed.mff"), "unpack");
        AssertRefused(() => RecordingFile.Open(files, "absent.mff"), "no such folder");
        AssertRefused(() => RecordingFile.Open(files, "typed.mff"), "XML");
    }
}
