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

    /// <summary>With its minus sign, it fills the field of the physical minimum.</summary>
    private const int LargestPeak = 9_999_999;

    /// <summary>Room for the time of a record that has no events.</summary>
    private const int SpareAnnotationSamples = 16;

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
        peak = Math.Ceiling(Math.Clamp(layout.Peak, 1, LargestPeak));
        var longestLists = eventsByRecord.Select(group => Annotations(group.Key).Length).Append(0).Max();
        var annotationSamples = longestLists / EdfHeader.EdfSampleBytes + SpareAnnotationSamples;
        var recordSamples = layout.Channels.Count * layout.SamplesPerRecord + annotationSamples;
        buffer = new byte[EdfHeader.EdfSampleBytes * recordSamples];
        WriteHeader(annotationSamples);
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

        var lists = buffer.AsSpan(EdfHeader.EdfSampleBytes * microvolts.Length);
        lists.Clear();
        Annotations(written++).CopyTo(lists);
        stream.Write(buffer);
    }

    private static string Number(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);

    private static string Onset(double seconds) => (seconds < 0 ? "" : "+") + Number(seconds);

    private void WriteHeader(int annotationSamples)
    {
        var signals = layout.Channels.Count + 1;
        WriteFields(EdfFields.Version, "0");

        // EDF+ writes X for what is unknown or withheld, and its dates begin in 1985.
        WriteFields(EdfFields.Patient, "X X X X");
        WriteFields(EdfFields.Recording, "Startdate X X X X");
        WriteFields(EdfFields.StartDate, "01.01.85");
        WriteFields(EdfFields.StartTime, "00.00.00");
        WriteFields(EdfFields.HeaderBytes, Number(EdfFields.PartBytes * (signals + 1)));
        WriteFields(EdfFields.Reserved, "EDF+C");
        WriteFields(EdfFields.Records, Number(layout.Records));
        WriteFields(EdfFields.RecordSeconds, Number(layout.RecordSeconds));
        WriteFields(EdfFields.SignalCount, Number(signals));

        WriteFields(EdfFields.Signal.Label, [.. layout.Channels, "EDF Annotations"]);
        ForEachSignal(EdfFields.Signal.Transducer, "", "");
        ForEachSignal(EdfFields.Signal.Unit, "uV", "");
        ForEachSignal(EdfFields.Signal.PhysicalMinimum, Number(-peak), "-1");
        ForEachSignal(EdfFields.Signal.PhysicalMaximum, Number(peak), "1");
        ForEachSignal(EdfFields.Signal.DigitalMinimum, Number(-FullScale), Number(short.MinValue));
        ForEachSignal(EdfFields.Signal.DigitalMaximum, Number(FullScale), Number(short.MaxValue));
        ForEachSignal(EdfFields.Signal.Prefiltering, "", "");
        ForEachSignal(EdfFields.Signal.SamplesPerRecord, Number(layout.SamplesPerRecord), Number(annotationSamples));
        ForEachSignal(EdfFields.Signal.Spare, "", "");

        void ForEachSignal(EdfField field, string ofChannels, string ofAnnotations) =>
            WriteFields(field, [.. Enumerable.Repeat(ofChannels, layout.Channels.Count), ofAnnotations]);
    }

    /// <summary>The list that keeps the record's time, then one for each event.</summary>
    private byte[] Annotations(int record)
    {
        const char End = (char)EdfAnnotations.EndOfText;
        const char Lasts = (char)EdfAnnotations.DurationFollows;
        var lists = eventsByRecord[record]
            .Select(item => $"{Onset(item.Onset)}{Lasts}{Number(item.Duration)}{End}{item.Label}{End}\0")
            .Prepend($"{Onset(record * layout.RecordSeconds)}{End}{End}\0");
        return Encoding.UTF8.GetBytes(string.Concat(lists));
    }

    private void WriteFields(EdfField field, params ReadOnlySpan<string> texts)
    {
        foreach (var text in texts)
        {
            stream.Write(
                text.Length <= field.Width
                    ? Encoding.Latin1.GetBytes(text.PadRight(field.Width))
                    : throw new ArgumentException($"\"{text}\" does not fit its field in an EDF header.", nameof(texts))
            );
        }
    }
}
