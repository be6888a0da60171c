using Polyad.Formats.Recordings;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

public sealed class NeuroscanTests
{
    private const int EmptyTableBytes = 9;

    [Fact]
    public void MarksBecomeSpansBreaksAndResponses()
    {
        using var recording = LabSamples.Open("marked.cnt");

        AssertClose(Counting(160).Select(value => (value - 4) / 2), recording.ReadAll(), 1e-5);
        Assert.Equal(["0.05+0.1 BAD rejected", "0.19+0 0", "0.25+0 keypad 2"], recording.Listed());
        Assert.Equal([20, 20], recording.Segments.Select(segment => segment.Length));
        Assert.Equal([false, true, false, false], recording.Channels.Select(channel => channel.IsBad));
        recording.AssertWarns("1 of its events lie beyond its end");
    }

    /// <summary>Half of a file of 32 bits has exactly the size that its header implies for 16.</summary>
    [Fact]
    public void TheSamplesShowTheirWidthWhenTheFileIsCutOrItsCountIsLost()
    {
        var files = LabSamples.Starting("width-");
        Assert.All(files.Keys.ToArray(), path =>
        {
            using var whole = RecordingFile.Open(files, path);
            var dataBytes = 400 * whole.Channels.Count * (path.Contains("i4", StringComparison.Ordinal) ? 4 : 2);
            using var half = LabSamples.OpenCut(path, EmptyTableBytes + dataBytes / 2);
            files[path] = [.. files[path][..864], 0, 0, 0, 0, .. files[path][868..]];
            using var uncounted = RecordingFile.Open(files, path);

            Assert.Equal((400, 200, 400), (whole.Samples, half.Samples, uncounted.Samples));
            Assert.Equal(whole.Row(0)[..200], half.Row(0));
            half.AssertWarns("only 200 are there");
        });
    }

    [Theory]
    [InlineData("a.eeg", "Version 3.0", "Neuroscan's epochs")]
    [InlineData("a.cnt", "EEP V2.0", "ANT")]
    [InlineData("a.cnt", "RIFF....CNT LIST", "ANT")]
    public void ItsRelativesAreRefusedByName(string path, string start, string name) =>
        AssertRefused(() => RecordingFile.Open(new MemoryFiles { { path, start } }, path), name);

    [Fact]
    public void ThePublicFileShowsItsWidthWithoutItsFooter()
    {
        var bytes = File.ReadAllBytes(Prerequisite.SharedData("formats/cnt/scan41_short.cnt"));
        var files = new MemoryFiles { ["whole.cnt"] = bytes, ["cut.cnt"] = bytes[..200_001] };
        using var whole = RecordingFile.Open(files, "whole.cnt");
        using var cut = RecordingFile.Open(files, "cut.cnt");

        Assert.Equal(whole.Row(5)[..740], cut.Row(5));
        Assert.Equal(ChannelKind.Eog, whole.Channels.Single(channel => channel.Name == "HEOG").Kind);
    }
}
