using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class GdfTests
{
    [Theory]
    [InlineData("one.gdf")]
    [InlineData("two.gdf")]
    public void ANewSegmentIsABreak(string path)
    {
        using var recording = LabSamples.Open(path);

        Assert.Equal([new(0, 10, 0), new Segment(10, 10, 1)], recording.Segments);
        Assert.Equal(["0.2+0.1 1", "1+0.1 32766", "1.4+0.4 769"], recording.Listed());
        Assert.NotEqual(ChannelKind.Brain, recording.Channels[2].Kind);
    }

    [Fact]
    public void TypesAndRatesMayDifferAndEventsHaveTheirDescriptions()
    {
        using var recording = LabSamples.Open("mixed.gdf");

        Assert.Equal(["Fz", "Cz"], recording.Names());
        Assert.Equal(10, recording.Rate);
        AssertClose(Counting(40).Select(value => 2 * value + 10), recording.ReadAll());
        AssertClose([90e3, 92e3, 94e3, 96e3], Assert.Single(recording.OtherRates).ReadAll());
        Assert.Equal(new Position(2, 1, 2), recording.Channels[1].Position);
        Assert.Equal("left", recording.Events[0].Label);
        recording.AssertWarns("Resp");
    }

    [Theory]
    [InlineData("long-records.gdf")]
    [InlineData("short-records.gdf")]
    public void AnyPieceCanBeRead(string path)
    {
        const int Start = 1237;
        const int Count = 90_001;
        using var recording = LabSamples.Open(path);
        var values = new double[2 * Count];

        recording.Read([1, 0], Start, Count, values);

        var stored = Enumerable.Range(100_000 + Start, Count).Concat(Enumerable.Range(Start, Count));
        Assert.True(stored.Select(value => 2.0 * value + 10).SequenceEqual(values));
    }

    [Theory]
    [InlineData(4, 20)]
    [InlineData(50, 15)]
    public void AFileCutShortKeepsItsWholeRecords(int lost, int samples)
    {
        using var recording = LabSamples.OpenCut("two.gdf", lost);

        Assert.Equal(samples, recording.Samples);
        Assert.Empty(recording.Events);
        recording.AssertWarns("cut short");
    }

    [Fact]
    public void ALaterVersionMayStillGiveItsDurationAsAFraction()
    {
        var files = LabSamples.Starting("two.gdf");
        files["two.gdf"] = [.. "GDF 2.51"u8, .. files["two.gdf"][8..]];
        using var recording = RecordingFile.Open(files, "two.gdf");

        Assert.Equal(10, recording.Rate);
    }

    [Fact]
    public void AnUnknownVersionIsRefusedByName()
    {
        var files = new MemoryFiles { { "a.gdf", "GDF 9.00".PadRight(256) } };

        AssertRefused(() => RecordingFile.Open(files, "a.gdf"), "GDF version \"9.00\"");
    }
}
