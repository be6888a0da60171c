using System.Globalization;
using Polyad.Formats.Edf;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;

namespace Polyad.Benchmarks;

internal static class ReadingCases
{
    private const int Channels = 64;
    private const int Rate = 256;

    /// <summary>FILE SECONDS: EDF+ of 64 channels at 256 Hz, with an annotation every ten seconds.</summary>
    [Case("write-edf")]
    public static object WriteEdf(string[] arguments)
    {
        var seconds = int.Parse(arguments[1], CultureInfo.InvariantCulture);
        var random = new SeededRandom(1);
        double[] noise = [.. Enumerable.Range(0, 2 * Channels * Rate).Select(_ => 20 * random.NextNormal())];
        string[] names = [.. Enumerable.Range(1, Channels).Select(number => FormattableString.Invariant($"E{number}"))];
        var events = Enumerable.Range(0, seconds / 10).Select(index => new RecordedEvent(10 * index, 1, "cue"));
        using var stream = File.Create(arguments[0]);
        var writer = new EdfWriter(stream, new EdfLayout(names, Rate, seconds, Peak: 200), events);
        for (var record = 0; record < seconds; record++)
        {
            writer.WriteRecord(noise.AsSpan(record % (Channels * Rate), Channels * Rate));
        }

        return new { bytes = stream.Length };
    }

    /// <summary>
    /// FILE PIECE: opening it, and reading its events and all channels as float64, PIECE samples at a time, on one
    /// thread.
    /// </summary>
    [Case("read-recording")]
    public static object ReadRecording(string[] arguments)
    {
        var piece = int.Parse(arguments[1], CultureInfo.InvariantCulture);
        var last = 0.0;
        var seconds = Timing.MedianSeconds(
            () =>
            {
                using var recording = RecordingFile.Open(new DiskFiles(""), arguments[0]);
                int[] channels = [.. Enumerable.Range(0, recording.Channels.Count)];
                var values = GC.AllocateUninitializedArray<double>(channels.Length * piece);
                for (var start = 0L; start < recording.Samples; start += piece)
                {
                    recording.Read(channels, start, piece, values);
                }

                last = values[^1];
                _ = recording.Events;
            },
            repeats: 3
        );
        return new { seconds, last };
    }
}
