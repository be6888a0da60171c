using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Edf;

/// <summary>What an EDF+ file will hold.</summary>
/// <param name="Peak">
/// The largest magnitude in microvolts: 16 bits span this either side of zero, and larger values are clipped.
/// </param>
internal sealed record EdfLayout(
    IReadOnlyList<string> Channels,
    int SamplesPerRecord,
    int Records,
    double Peak,
    double RecordSeconds = 1
);

/// <summary>Writes continuous EDF+, record by record. The stream stays the caller's.</summary>
internal sealed class EdfWriter
{
    private const int FullScale = short.MaxValue;

    private readonly Stream stream;
    private readonly EdfLayout layout;
    private readonly ILookup<int, RecordedEvent> eventsByRecord;
    private readonly double peak;
    private readonly byte[] buffer;
    private int written;

    public EdfWriter(Stream stream, EdfLayout layout, IEnumerable<RecordedEvent>? events = null)
    {
        this.stream = stream;
        this.layout = layout;
        eventsByRecord = (events ?? []).ToLookup(item =>
            (int)Math.Clamp(item.Onset / layout.RecordSeconds, 0, layout.Records - 1)
        );
        peak = Math.Ceiling(Math.Clamp(layout.Peak, 1, 9_999_999));
        var annotationSamples = eventsByRecord.Select(group => Annotations(group.Key).Length).Append(0).Max() / 2 + 16;
        buffer = new byte[2 * (layout.Channels.Count * layout.SamplesPerRecord + annotationSamples)];

        WriteFields(8, "0");
        WriteFields(80, "X X X X", "Startdate X X X X");
        WriteFields(8, "01.01.85", "00.00.00", Number(256 * (layout.Channels.Count + 2)));
        WriteFields(44, "EDF+C");
        WriteFields(8, Number(layout.Records), Number(layout.RecordSeconds));
        WriteFields(4, Number(layout.Channels.Count + 1));
        WriteFields(16, [.. layout.Channels, "EDF Annotations"]);
        (int Width, string Signal, string Annotations)[] fields =
        [
            (80, "", ""),
            (8, "uV", ""),
            (8, Number(-peak), "-1"),
            (8, Number(peak), "1"),
            (8, Number(-FullScale), "-32768"),
            (8, Number(FullScale), "32767"),
            (80, "", ""),
            (8, Number(layout.SamplesPerRecord), Number(annotationSamples)),
            (32, "", ""),
        ];
        foreach (var (width, signal, annotations) in fields)
        {
            WriteFields(width, [.. Enumerable.Repeat(signal, layout.Channels.Count), annotations]);
        }
    }

    /// <summary>
    /// Writes channel x time microvolts. Records last a second, or the largest part of one that divides the length.
    /// </summary>
    public static void Write(
        Stream stream,
        IReadOnlyList<string> channels,
        int rate,
        Matrix microvolts,
        IEnumerable<RecordedEvent>? events = null
    )
    {
        var perRecord = (int)BigInteger.GreatestCommonDivisor(rate, microvolts.Columns);
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(microvolts.Values));
        var writer = new EdfWriter(
            stream,
            new(channels, perRecord, microvolts.Columns / perRecord, largest, (double)perRecord / rate),
            events
        );
        var record = new Matrix(channels.Count, perRecord);
        for (var start = 0; start < microvolts.Columns; start += perRecord)
        {
            for (var channel = 0; channel < channels.Count; channel++)
            {
                microvolts.Row(channel).Slice(start, perRecord).CopyTo(record.Row(channel));
            }

            writer.WriteRecord(record.Values);
        }
    }

    /// <summary>The next record's microvolts, channel by channel.</summary>
    public void WriteRecord(ReadOnlySpan<double> microvolts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(microvolts.Length, layout.Channels.Count * layout.SamplesPerRecord);
        var digital = MemoryMarshal.Cast<byte, short>(buffer.AsSpan());
        var scale = FullScale / peak;
        for (var i = 0; i < microvolts.Length; i++)
        {
            digital[i] = (short)Math.Clamp(Math.Round(microvolts[i] * scale), -FullScale, FullScale);
        }

        var lists = buffer.AsSpan(2 * microvolts.Length);
        lists.Clear();
        Annotations(written++).CopyTo(lists);
        stream.Write(buffer);
    }

    private static string Number(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);

    private static string Onset(double seconds) => (seconds < 0 ? "" : "+") + Number(seconds);

    private byte[] Annotations(int record) =>
        Encoding.UTF8.GetBytes(
            $"{Onset(record * layout.RecordSeconds)}\u0014\u0014\0"
                + string.Concat(
                    eventsByRecord[record]
                        .Select(item => $"{Onset(item.Onset)}\u0015{Number(item.Duration)}\u0014{item.Label}\u0014\0")
                )
        );

    private void WriteFields(int width, params ReadOnlySpan<string> texts)
    {
        foreach (var text in texts)
        {
            stream.Write(
                text.Length <= width
                    ? Encoding.Latin1.GetBytes(text.PadRight(width))
                    : throw new ArgumentException($"\"{text}\" does not fit its field in an EDF header.", nameof(texts))
            );
        }
    }
}
