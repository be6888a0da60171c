using System.Globalization;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class XdfTests
{
    [Fact]
    public void MarkersOfOtherClocksMeetTheEeg()
    {
        using var recording = LabSamples.Open("small.xdf");

        Assert.Equal(["Fz", "Cz", "eye"], recording.Names());
        Assert.Equal(new Position(0, 60, 70), recording.Channels[0].Position);
        Assert.Equal(ChannelKind.Eog, recording.Channels[2].Kind);
        Assert.Equal(Counting(60).Select(value => value < 20 ? 1000 * value : value), recording.ReadAll());
        Assert.Equal([12, 8], recording.Segments.Select(segment => segment.Length));
        Assert.Equal(5, recording.Segments[1].Time, 1e-9);
        Assert.Equal(["0.3+0 left", "0.5+0 12", "5.2+0 süß"], recording.Listed());
        recording.AssertWarns("motion");
    }

    [Fact]
    public void MarkersFindTheirSamplesThroughJitterDriftLossAndARestart()
    {
        using var recording = LabSamples.Open("drifting.xdf");

        Assert.Equal([30_000, 30_000], recording.Segments.Select(segment => segment.Length));
        Assert.True(Counting(120_000).SequenceEqual(recording.ReadAll()));
        Assert.Equal(4, recording.Events.Count);
        recording.AssertWarns("2 stretches");
        Assert.All(recording.Events, item =>
        {
            var segment = recording.Segments.Last(segment => segment.Time <= item.Onset);
            var sample = segment.Start + (item.Onset - segment.Time) * recording.Rate;
            Assert.Equal(double.Parse(item.Label, CultureInfo.InvariantCulture), sample, 0.5);
        });
    }

    [Fact]
    public void AStreamIsChosenByNameOrNumber()
    {
        using var named = LabSamples.Open("small.xdf", "motion");
        using var numbered = LabSamples.Open("two.xdf", "2");

        Assert.Equal((5, 2), (named.Rate, named.Samples));
        Assert.Equal(Counting(4), numbered.ReadAll());
        AssertRefused(() => LabSamples.Open("two.xdf"), "several streams", "amp (number 2)");
        AssertRefused(() => LabSamples.Open("small.xdf", "cues"), "no stream of signals called \"cues\"");
    }

    [Fact]
    public void AFileCutShortKeepsItsWholeChunks()
    {
        using var recording = LabSamples.OpenCut("small.xdf", 60);

        Assert.Equal(11, recording.Samples);
        recording.AssertWarns("cut short");
    }

    [Fact]
    public void ThePublicExamplesAreAsDescribed()
    {
        var files = new DiskFiles(Prerequisite.SharedData("formats/xdf"));
        using var minimal = RecordingFile.Open(files, "minimal.xdf");
        using var resets = RecordingFile.Open(files, "clock_resets.xdf");

        Assert.Equal([192, 12, 13, 14, 15, 12, 13, 14, 15], minimal.Row(0));
        Assert.Equal(["0.2+0 Hello", "0.3+0 World", "0.4+0 from", "0.5+0 LSL"], minimal.Listed()[1..5]);
        Assert.Equal((8, 100, 27_815, 175), (resets.Channels.Count, resets.Rate, resets.Samples, resets.Events.Count));
        Assert.Equal([12_876, 14_939], resets.Segments.Select(segment => segment.Length));
        resets.AssertWarns("declares 100 Hz");
    }
}
