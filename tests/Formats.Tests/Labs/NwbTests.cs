using Polyad.Formats.Arrays;
using Polyad.Formats.Bids;
using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class NwbTests
{
    private static IEnumerable<double> Microvolts => Counting(60).Select(value => (value < 40 ? 2 : 20) * value + 10);

    [Theory]
    [InlineData("earliest.nwb")]
    [InlineData("latest.nwb")]
    public void TheAcquiredSeriesHasItsConversionElectrodesAndIntervals(string path)
    {
        using var recording = LabSamples.Open(path);

        AssertClose(Microvolts, recording.ReadAll());
        Assert.Equal(10, recording.Rate);
        Assert.Equal(["G3", "G1", "ECG"], recording.Names());
        Assert.Equal([true, false, false], recording.Channels.Select(channel => channel.IsBad));
        Assert.Equal(
            [new(5, -3, -4), new Position(5, -1, -4), null],
            recording.Channels.Select(channel => channel.Position)
        );
        Assert.Equal(ChannelKind.Ecg, recording.Channels[2].Kind);
        Assert.Equal(
            ["0+2 rest/dark", "0.2+0.2 left", "0.5+0.5 süß", "1+0.1 BAD invalid time", "3.1+0.1 left"],
            recording.Listed()
        );
        recording.AssertWarns("processing/ecephys/LFP/lfp");
    }

    [Theory]
    [InlineData("earliest.nwb", "lfp")]
    [InlineData("latest.nwb", "/processing/ecephys/LFP/lfp")]
    public void LinkedTimestampsGiveTheRateAndTheGaps(string path, string series)
    {
        using var recording = LabSamples.Open(path, series);

        AssertClose(Counting(20), recording.ReadAll());
        Assert.Equal(10, recording.Rate);
        Assert.Equal([12, 8], recording.Segments.Select(segment => segment.Length));
        Assert.Equal(3, recording.Segments[1].Time, 1e-9);
        Assert.Equal("3.1+0.1 left", recording.Listed()[^1]);
    }

    [Fact]
    public void DataNamedAsAnArrayAreConvertedToo()
    {
        const string Data = "acquisition/raw/data";
        var files = LabSamples.Starting("latest.nwb");
        using var array = ArrayFile.Open(files, "latest.nwb", Data);

        Assert.False(RecordingFile.IsRecording(files, "latest.nwb", Data));
        Assert.Equal(["volts"], array.Notes.Units());
        AssertClose(Microvolts.Skip(40), array.ReadRange(2, 1, axis: 1).Select(volts => 1e6 * volts));
    }

    [Fact]
    public void ABidsDatasetMayHoldIt()
    {
        var files = LabSamples.Starting("latest.nwb");
        files.Rename("latest.nwb", "d/sub-01/ieeg/sub-01_task-a_ieeg.nwb");

        using var recording = BidsDataset.Open(files, Assert.Single(BidsDataset.Find(files, "d", new())).Path);

        AssertClose(Microvolts, recording.ReadAll());
    }

    [Fact]
    public void WhatCannotBeReadIsNamed()
    {
        var files = LabSamples.Starting("dense.h5");
        files.Rename("dense.h5", "empty.nwb");

        AssertRefused(() => RecordingFile.Open(files, "empty.nwb"), "no ElectricalSeries");
        AssertRefused(() => LabSamples.Open("latest.nwb", "ecog"), "no series \"ecog\"", "acquisition/raw");
        AssertRefused(() => LabSamples.Open("irregular.nwb"), "not evenly spaced");
    }

    [Fact]
    public void DenseAttributesAreReadWhateverTheirSize()
    {
        using var array = ArrayFile.Open(LabSamples.Starting("dense.h5"), "dense.h5");

        Assert.Equal(100, array.Notes.Rate());
        Assert.Equal(["mV"], array.Notes.Units());
        Assert.Equal(Enumerable.Range(0, 300).Select(number => $"contact number {number}"), array.Notes.Channels());
    }
}
