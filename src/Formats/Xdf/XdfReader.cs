using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Xdf;

/// <summary>
/// The Extensible Data Format of the Lab Streaming Layer. One stream gives the samples, and all streams of markers give
/// the events. Chunks and fields have the names that the XDF specification gives them.
/// </summary>
internal static class XdfReader
{
    // A break is a shift of the stamps that is larger than both of these, and lasts for a second.
    private const double BreakSeconds = 0.05;
    private const double BreakSamples = 3;
    private const int ShortestWindow = 8;
    private const int LongestWindow = 2048;

    /// <summary>An amplifier's clock is within this share of its nominal rate.</summary>
    private const double RateTolerance = 0.01;

    /// <param name="name">The stream's name or number; null takes the only one of EEG.</param>
    public static RecordingContent Read(ByteSource bytes, string? name)
    {
        var path = bytes.Path;
        List<string> warnings = [];
        var streams = XdfChunks.ReadStreams(bytes, warnings);
        var stream = Choose(path, streams, name);
        var rate = stream.Rate;
        var window = (int)Math.Clamp(rate, ShortestWindow, LongestWindow);
        var clock = new StampedClock(path, rate, Math.Max(BreakSeconds, BreakSamples / rate), window);
        var samples = new XdfSamples(bytes, stream, clock.Add);
        if (samples.Count == 0)
        {
            throw FileErrors.Damaged(path, $"it holds no samples");
        }

        var segments = clock.Finish(rate);
        WarnOfTiming(clock, rate, segments, warnings);
        var unused = streams.Where(other => other != stream && !other.HoldsMarkers && other.Chunks.Count > 0).ToArray();
        if (name is null && unused.Length > 0)
        {
            warnings.Add(
                $"its stream {FileErrors.Quote(stream.Name)} was read. These were not: {Names(unused)}. "
                    + "\"variable\" chooses another."
            );
        }

        return new RecordingContent(path, "XDF", stream.Channels(), rate, samples.Count, samples.Reader())
        {
            Segments = segments,
            Events = ReadEvents(bytes, streams, clock),
            Warnings = warnings,
        };
    }

    private static void WarnOfTiming(StampedClock clock, double rate, Segment[] segments, List<string> warnings)
    {
        if (Math.Abs(clock.MeasuredRate / rate - 1) > RateTolerance)
        {
            warnings.Add(
                Invariant($"its stream declares {rate:G6} Hz, which is used, but has {clock.MeasuredRate:G4} samples ")
                    + "each second by its time stamps. Samples may have been lost, and frequencies may be off."
            );
        }

        if (segments.Length > 1)
        {
            warnings.Add(
                Invariant(
                    $"its time stamps jump, as when samples are lost, so it is read as {segments.Length} stretches."
                )
            );
        }
    }

    private static XdfStream Choose(string path, XdfStream[] streams, string? name)
    {
        var signals = Array.FindAll(streams, stream => stream.IsSignal);
        if (signals.Length == 0)
        {
            throw FileErrors.Refused(
                path,
                $"none of its streams ({Names(streams)}) holds numbers at a regular rate.",
                $"Check that the amplifier's stream was recorded."
            );
        }

        var fitting = name is null
            ? Array.FindAll(signals, stream => stream.IsOfBrain || signals.Length == 1)
            : Array.FindAll(signals, stream => stream.Name == name || Invariant($"{stream.Id}") == name);
        if (fitting is [var only])
        {
            return only;
        }

        var cause =
            name is not null && fitting.Length == 0
                ? $"it has no stream of signals called {FileErrors.Quote(name)}"
                : "it holds several streams of signals";
        throw FileErrors.Refused(path, $"{cause}. Set \"variable\" to the name or number of one: {Names(signals)}.");
    }

    private static string Names(XdfStream[] streams) =>
        FileErrors.List(streams.Select(stream => Invariant($"{stream.Name} (number {stream.Id})")));

    private static List<RecordedEvent> ReadEvents(ByteSource bytes, XdfStream[] streams, StampedClock clock)
    {
        List<RecordedEvent> events = [];
        var cursor = new XdfCursor(bytes);
        foreach (var stream in streams.Where(stream => stream.HoldsMarkers))
        {
            foreach (var (stamp, label) in XdfSamples.Markers(cursor, stream))
            {
                events.Add(new RecordedEvent(clock.TimeOf(stamp), 0, label));
                Limits.Check(bytes.Path, events.Count, Limits.Events, "events");
            }
        }

        return events;
    }
}
