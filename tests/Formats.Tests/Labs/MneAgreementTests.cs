using System.Runtime.InteropServices;
using System.Text.Json;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests.Labs;

/// <summary>Every sample, channel name and event, against MNE's.</summary>
public sealed class MneAgreementTests
{
    [Fact]
    public void OurSamplesReadAsInMne()
    {
        using var folder = new ScratchFolder();
        string[] names =
        [
            "one.gdf",
            "two.gdf",
            "narrow.cnt",
            "wide.cnt",
            "runs.cnt",
            "blocks.EEG",
            "floats.raw",
            "paused.mff",
        ];
        foreach (var (path, bytes) in LabSamples.Starting([.. names, "blocks."]))
        {
            var target = new FileInfo(Path.Combine(folder.Root, path));
            target.Directory!.Create();
            File.WriteAllBytes(target.FullName, bytes);
        }

        AssertAgree([.. names.Select(name => Path.Combine(folder.Root, name))]);
    }

    [Fact]
    public void PublicFilesReadAsInMne()
    {
        string[] names =
        [
            "gdf/test_1ch.gdf",
            "cnt/scan41_short.cnt",
            "nihon-kohden/MB0400FU.EEG",
            "egi/test_egi.raw",
            "egi/test_egi_multiepoch_paused.mff",
        ];

        AssertAgree([.. names.Select(name => Prerequisite.SharedData($"formats/{name}"))]);
    }

    private static void AssertAgree(string[] paths)
    {
        using var folder = new ScratchFolder();
        var printed = Prerequisite.Python(LabSamples.Script("read_with_mne.py"), [folder.Root, .. paths]);
        var readings = JsonSerializer.Deserialize<MneReading[]>(printed)!;

        Assert.Equal(paths.Length, readings.Length);
        Assert.All(readings, expected =>
        {
            using var recording = RecordingFile.Open(new DiskFiles(""), expected.Path.Replace('\\', '/'));
            Assert.Equal(expected.Rate, recording.Rate);
            Assert.Equal(
                expected.Channels,
                recording.Channels.Where(channel => channel.Kind != ChannelKind.Trigger).Select(channel => channel.Name)
            );

            // A channel of events cannot show two of one code on one sample.
            Assert.Equal(expected.Events.Order(), EventsAsInMne(recording).Distinct().Order());

            var values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(expected.Values)).ToArray();
            foreach (var (channel, row) in values.Chunk(values.Length / expected.Channels.Length).Index())
            {
                var actual = WithZerosInGaps(recording, channel);
                Assert.Equal(row.Length, actual.Length);
                Assert.InRange(
                    row.Zip(actual, (left, right) => Math.Abs(left - right)).Max(),
                    0,
                    2e-7 * row.Max(Math.Abs)
                );
            }
        });
    }

    /// <summary>MNE 1.3 drops the fractions of a second from Nihon Kohden's log.</summary>
    private static IEnumerable<string> EventsAsInMne(FileRecording recording) =>
        from item in recording.Events
        let onset = recording.Format == "Nihon Kohden" ? Math.Floor(item.Onset) : item.Onset
        select $"{(long)Math.Round(onset * recording.Rate)}:{item.Label}";

    private static double[] WithZerosInGaps(FileRecording recording, int channel)
    {
        int Place(Segment segment) => (int)Math.Round(segment.Time * recording.Rate);
        var values = new double[Place(recording.Segments[^1]) + recording.Segments[^1].Length];
        foreach (var segment in recording.Segments)
        {
            recording.Read([channel], segment.Start, (int)segment.Length, values.AsSpan(Place(segment)));
        }

        return values;
    }

    private sealed record MneReading(string Path, double Rate, string[] Channels, string[] Events, string Values);
}
