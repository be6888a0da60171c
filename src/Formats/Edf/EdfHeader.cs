using Polyad.Formats.Binary;
using Polyad.Formats.Text;

namespace Polyad.Formats.Edf;

/// <summary>
/// One signal: where it lies in a record, and physical = Gain · digital + Offset (NaN when the header gives no range).
/// </summary>
internal sealed record EdfSignal(
    string Label,
    string Unit,
    int SamplesPerRecord,
    long ByteOffset,
    double Gain,
    double Offset
)
{
    public bool IsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";
}

/// <summary>The header of EDF, EDF+ or BDF. The patient, recording and date fields are never decoded.</summary>
/// <param name="StatedRecords">Negative when the header does not know.</param>
internal sealed record EdfHeader(
    bool IsBdf,
    bool IsDiscontinuous,
    long StatedRecords,
    double RecordSeconds,
    EdfSignal[] Signals
)
{
    private const int Part = 256;

    public SampleType Type => new(NumberKind.Signed, IsBdf ? 3 : 2);

    public long DataOffset { get; private init; } = Part * (Signals.Length + 1L);

    public long RecordBytes { get; } = Signals[^1].ByteOffset + Signals[^1].SamplesPerRecord * (IsBdf ? 3L : 2L);

    /// <summary>Without the rounding error of the division: 7 samples in 0.07 s are 100 Hz.</summary>
    public double RateOf(int samplesPerRecord) =>
        samplesPerRecord / RecordSeconds is var rate && Math.Abs(rate - Math.Round(rate)) < 1e-12 * rate
            ? Math.Round(rate)
            : rate;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= 8 && (head[1..].StartsWith("BIOSEMI"u8) || head[..8].Trim(" \0"u8).SequenceEqual("0"u8));

    public static EdfHeader Read(ByteSource bytes)
    {
        var main = bytes.Head(Part);
        if (!Recognises(main))
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"it is not an EDF or BDF file: it does not begin as one. Check its format, or export it again."
            );
        }

        bytes.Require(0, Part);
        var count = Number(main.AsSpan(252, 4));
        if (count < 1 || !double.IsInteger(count))
        {
            throw FileErrors.Damaged(bytes.Path, $"its EDF header gives no number of signals");
        }

        Limits.Check(bytes.Path, count, Limits.Channels, "channels");
        var isBdf = main[1] == 'B';
        var records = Number(main.AsSpan(236, 8));
        var signals = ReadSignals(bytes.Path, bytes.Read(Part, Part * (int)count), (int)count, isBdf ? 3 : 2);
        var seconds = Number(main.AsSpan(244, 8));
        if (!(seconds > 0) && !signals.All(signal => signal.IsAnnotations))
        {
            throw FileErrors.Damaged(
                bytes.Path,
                $"its header gives no duration for a record, so the sampling rate is unknown"
            );
        }

        var header = new EdfHeader(
            isBdf,
            main.AsSpan(195).StartsWith("+D"u8),
            records is > 0 and < 1e9 ? (long)records : -1,
            seconds,
            signals
        );

        // The stated size of the header is often wrong, and is believed only where whole records follow it exactly.
        var stated = Number(main.AsSpan(184, 8));
        var isPadded =
            stated > header.DataOffset
            && stated < bytes.Length
            && double.IsInteger(stated)
            && (
                records > 0
                    ? bytes.Length - stated == records * header.RecordBytes
                    : (bytes.Length - stated) % header.RecordBytes == 0
            );
        return isPadded ? header with { DataOffset = (long)stated } : header;
    }

    public static double Number(ReadOnlySpan<byte> field) => HeaderNumber.Parse(Text(field));

    private static string Text(ReadOnlySpan<byte> field)
    {
        field = field.TrimStart(" \0"u8);
        return TextFile.DecodeField(field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field).Trim();
    }

    private static EdfSignal[] ReadSignals(string path, byte[] table, int count, int sampleBytes)
    {
        var signals = new EdfSignal[count];
        var position = 0L;
        for (var index = 0; index < count; index++)
        {
            ReadOnlySpan<byte> Field(int start, int width) => table.AsSpan(start * count + index * width, width);
            var label = Text(Field(0, 16));
            var samples = Number(Field(216, 8));
            if (samples is < 0 or > 1e8 || !double.IsInteger(samples))
            {
                throw FileErrors.Damaged(path, $"its header gives no number of samples for signal {index + 1}");
            }

            var physicalLow = Number(Field(104, 8));
            var digitalLow = Number(Field(120, 8));
            var gain = (Number(Field(112, 8)) - physicalLow) / (Number(Field(128, 8)) - digitalLow);
            gain = double.IsNormal(gain) ? gain : double.NaN;
            signals[index] = new EdfSignal(
                label,
                Text(Field(96, 8)),
                (int)samples,
                position,
                gain,
                physicalLow - gain * digitalLow
            );
            position += (long)samples * sampleBytes;
        }

        return position > 0 ? signals : throw FileErrors.Damaged(path, $"its records hold no samples");
    }
}
