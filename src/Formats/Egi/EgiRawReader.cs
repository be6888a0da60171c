using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Egi;

/// <summary>Net Station's simple binary export (.raw): interleaved samples, continuous or in segments.</summary>
internal static class EgiRawReader
{
    private const string Format = "EGI simple binary";
    private const int ValuesAtOnce = 1 << 16;

    /// <summary>The event that begins each stretch of an "epoch-marked" file.</summary>
    private const string EpochCode = "epoc";

    public static RecordingContent Read(ByteSource bytes)
    {
        var header = new EgiRawHeader(bytes);
        var content = header.IsSegmented ? ReadSegments(bytes, header) : ReadContinuous(bytes, header);
        return content with { TriggersAreEvents = false };
    }

    private static RecordingContent ReadContinuous(ByteSource bytes, EgiRawHeader header)
    {
        var samples = Math.Min(header.SamplesPerSegment, (bytes.Length - header.DataOffset) / header.FrameBytes);
        var read = Reader(bytes, header, Stored(header), header.DataOffset);
        var runs = FindRuns(bytes.Path, header, read, samples);
        var breaks = runs.Where(run => run.Code == EpochCode).Select(run => (double)run.Start);
        var rate = header.Rate;
        return new RecordingContent(bytes.Path, Format, Channels(header), rate, samples, read)
        {
            Events = [.. runs.Select(run => new RecordedEvent(run.Start / rate, run.Length / rate, run.Code))],
            Segments = Segmentation.Split(samples, breaks, rate),
            Warnings = CutShort(samples, header.SamplesPerSegment, "samples"),
        };
    }

    private static RecordingContent ReadSegments(ByteSource bytes, EgiRawHeader header)
    {
        var length = header.SamplesPerSegment;
        var segmentBytes = EgiRawHeader.SegmentHeaderBytes + length * header.FrameBytes;
        var count = (int)Math.Min(header.Segments, (bytes.Length - header.DataOffset) / segmentBytes);
        var stored = Stored(header);
        var read = SampleReaders.Joined(Enumerable.Repeat(length, count), segment =>
            Reader(bytes, header, stored, StartOf(segment) + EgiRawHeader.SegmentHeaderBytes)
        );

        // The file does not say where time 0 is, but the event that the segments were cut around is in all of them.
        long[] shared =
        [
            .. FindRuns(bytes.Path, header, read, count * length)
                .GroupBy(run => run.Start % length, run => run.Start / length)
                .Where(place => place.Distinct().Count() == count)
                .Select(place => place.Key),
        ];
        var warnings = CutShort(count, header.Segments, "segments");
        if (shared.Length != 1)
        {
            warnings.Add("its events do not show where time 0 lies in a segment, so it is put at the first sample.");
        }

        var start = shared is [var zero] ? -zero / header.Rate : 0;
        return new RecordingContent(bytes.Path, Format, Channels(header), header.Rate, count * length, read)
        {
            Segments = Segmentation.OfTrials(count, length, header.Rate),
            Trials = new TrialLayout(start, [.. Enumerable.Range(0, count).Select(CategoryOf)]),
            Warnings = warnings,
        };

        long StartOf(int segment) => header.DataOffset + segment * segmentBytes;

        string CategoryOf(int segment)
        {
            var number = (int)bytes.Integer(StartOf(segment), sizeof(short), bigEndian: true);
            return header.Categories.ElementAtOrDefault(number - 1) ?? "";
        }
    }

    private static List<string> CutShort(long found, long stated, string what) =>
        found < stated
            ? [Invariant($"it is cut short (truncated), so only {found} of its {stated} {what} were read.")]
            : [];

    private static ChannelHeader[] Channels(EgiRawHeader header) =>
        [
            .. Enumerable
                .Range(1, header.Electrodes)
                .Select(number => new ChannelHeader(Invariant($"E{number}"), "uV")),
            .. header.EventCodes.Select(code => new ChannelHeader(code, Kind: ChannelKind.Trigger)),
        ];

    private static StoredSignal[] Stored(EgiRawHeader header) =>
        [
            .. Enumerable
                .Range(0, header.Electrodes + header.EventCodes.Length)
                .Select(column => new StoredSignal(
                    column * header.Type.Size,
                    header.Type,
                    column < header.Electrodes ? header.Gain : 1
                )),
        ];

    private static SampleReader Reader(ByteSource bytes, EgiRawHeader header, StoredSignal[] stored, long origin) =>
        new RecordReader(bytes, origin, header.FrameBytes, 1, stored).Read;

    /// <summary>The stretches in which an event's column is not zero, from one pass through the file.</summary>
    private static List<Run> FindRuns(string path, EgiRawHeader header, SampleReader read, long samples)
    {
        List<Run> runs = [];
        var codes = header.EventCodes;
        if (codes.Length == 0)
        {
            return runs;
        }

        int[] columns = [.. Enumerable.Range(header.Electrodes, codes.Length)];
        var step = (int)Math.Min(samples, ValuesAtOnce / codes.Length);
        var values = new double[codes.Length * step];
        var latest = new Run?[codes.Length];
        for (var done = 0L; done < samples; done += step)
        {
            var count = (int)Math.Min(step, samples - done);
            read(columns, done, count, values);
            for (var index = 0; index < codes.Length * count; index++)
            {
                if (values[index] != 0)
                {
                    Extend(index / count, done + index % count);
                }
            }
        }

        return runs;

        void Extend(int column, long sample)
        {
            if (latest[column] is not { } run || run.Start + run.Length < sample)
            {
                run = new Run(codes[column], sample);
                latest[column] = run;
                runs.Add(run);
                Limits.Check(path, runs.Count, Limits.Events, "events");
            }

            run.Length++;
        }
    }

    private sealed record Run(string Code, long Start)
    {
        public long Length { get; set; }
    }
}
