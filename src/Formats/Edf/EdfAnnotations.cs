using Polyad.Formats.Binary;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Edf;

/// <summary>
/// The Time-stamped Annotations Lists (TALs) of EDF+: "+onset [21 duration] 20 text 20 ... 0". A record's first list
/// gives the record's own time, from which the gaps follow. Times here count from the first sample.
/// </summary>
internal sealed class EdfAnnotations
{
    public const byte EndOfText = 20;
    public const byte DurationFollows = 21;

    /// <summary>A smaller jump in the records' times is rounding, at any sampling rate.</summary>
    private const double ShortestGapSeconds = 2e-4;

    private readonly List<RecordedEvent> events = [];
    private readonly List<(long Record, double Time)> stretches = [(0, 0)];
    private readonly List<string> warnings = [];
    private double origin;
    private int unreadable;

    public EdfAnnotations(ByteSource bytes, EdfHeader header, long records)
    {
        EdfSignal[] signals = [.. header.Signals.Where(signal => signal.IsAnnotations && signal.SamplesPerRecord > 0)];
        if (signals.Length == 0)
        {
            return;
        }

        var buffer = new byte[signals.Max(signal => signal.SamplesPerRecord) * header.Type.Size];
        var fastest = header
            .Signals.Where(signal => !signal.IsAnnotations)
            .Select(signal => signal.SamplesPerRecord)
            .Append(0)
            .Max();

        // Writers round the times, and in a file that calls itself continuous only a plain jump is believed.
        var tolerance = header.IsDiscontinuous
            ? Math.Max(0.5 * header.RecordSeconds / fastest, ShortestGapSeconds)
            : 0.5 * header.RecordSeconds;
        var expected = 0.0;
        var inOrder = true;
        for (var record = 0L; record < records; record++)
        {
            var time = double.NaN;
            for (var index = 0; index < signals.Length; index++)
            {
                var lists = buffer.AsSpan(0, signals[index].SamplesPerRecord * header.Type.Size);
                bytes.Read(header.DataOffset + record * header.RecordBytes + signals[index].ByteOffset, lists);
                var stamp = ReadLists(lists);
                time = index == 0 ? stamp : time;
            }

            Limits.Check(bytes.Path, events.Count, Limits.Events, "annotations");
            if (fastest == 0)
            {
                continue;
            }

            if (header.IsDiscontinuous && (double.IsNaN(time) || (record > 0 && time < expected - tolerance)))
            {
                throw FileErrors.Damaged(
                    bytes.Path,
                    $"it is EDF+D, and the time of record {record + 1} is missing or overlaps the record before"
                );
            }

            time = double.IsNaN(time) ? expected : time;
            if (record == 0)
            {
                origin = time;
            }
            else if (Math.Abs(time - expected) > tolerance)
            {
                inOrder &= time > expected;
                stretches.Add((record, time - origin));
            }

            expected = time + header.RecordSeconds;
        }

        if (!inOrder)
        {
            stretches.RemoveRange(1, stretches.Count - 1);
            warnings.Add(
                "its records' times are out of order, and were ignored, as the header calls the recording continuous."
            );
        }
        else if (stretches.Count > 1)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"gaps split it into {stretches.Count} stretches, and no window crosses a gap."
                )
            );
        }

        if (unreadable > 0)
        {
            warnings.Add(
                FormattableString.Invariant($"annotations without a readable time were left out: {unreadable}.")
            );
        }
    }

    public IEnumerable<RecordedEvent> Events => events.Select(item => item with { Onset = item.Onset - origin });

    /// <summary>How long after the header's whole second the first sample was taken.</summary>
    public double Origin => origin;

    public IReadOnlyList<string> Warnings => warnings;

    public Segment[] Segments(long records, int samplesPerRecord)
    {
        var ends = stretches.Skip(1).Select(next => next.Record).Append(records);
        return [.. stretches.Zip(ends, ToSegment)];

        Segment ToSegment((long Record, double Time) stretch, long end) =>
            new(stretch.Record * samplesPerRecord, (end - stretch.Record) * samplesPerRecord, stretch.Time);
    }

    /// <summary>
    /// Collects the events, and returns the time of the first list if that is the record's own; otherwise NaN.
    /// </summary>
    private double ReadLists(ReadOnlySpan<byte> lists)
    {
        var stamp = double.NaN;
        lists = lists.TrimEnd((byte)0);
        foreach (var range in lists.Split((byte)0))
        {
            var list = lists[range];
            var end = list.IndexOf(EndOfText);
            var (onset, duration) = end < 0 ? (double.NaN, 0) : Timing(list[..end]);
            if (double.IsNaN(onset))
            {
                unreadable += end < 0 ? 0 : 1;
                continue;
            }

            var texts = list[(end + 1)..];
            var keepsTime = range.Start.Value == 0 && texts is [] or [EndOfText, ..];
            stamp = keepsTime ? onset : stamp;
            foreach (var part in texts.Split(EndOfText))
            {
                // Nihon Kohden's exports leave out the zero after the record's time, so the next list's onset arrives
                // as a text.
                if (
                    keepsTime
                    && part.Start.Value == 1
                    && texts[part] is [(byte)'+', ..]
                    && Timing(texts[part]) is { Onset: >= 0 } timing
                )
                {
                    (onset, duration) = timing;
                }

                if (!texts[part].IsEmpty && TextFile.DecodeField(texts[part]).Trim() is { Length: > 0 } label)
                {
                    events.Add(new RecordedEvent(onset, duration, label));
                }
            }
        }

        return stamp;
    }

    private static (double Onset, double Duration) Timing(ReadOnlySpan<byte> field)
    {
        var split = field.IndexOf(DurationFollows);
        var (onset, duration) =
            split < 0
                ? (EdfHeader.Number(field), 0)
                : (EdfHeader.Number(field[..split]), EdfHeader.Number(field[(split + 1)..]));
        return (Math.Abs(onset) < Limits.Seconds ? onset : double.NaN, duration > 0 ? duration : 0);
    }
}
