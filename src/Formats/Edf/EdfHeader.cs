using System.Globalization;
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

/// <summary>The header of EDF, EDF+ or BDF. The patient and recording fields are never decoded.</summary>
/// <param name="StatedRecords">Negative when the header does not know.</param>
internal sealed record EdfHeader(
    bool IsBdf,
    bool IsDiscontinuous,
    long StatedRecords,
    double RecordSeconds,
    EdfSignal[] Signals
)
{
    public const int EdfSampleBytes = 2;
    public const int BdfSampleBytes = 3;

    // Neither fits its field of eight digits.
    private const double MostRecords = 1e9;
    private const double MostSamplesPerRecord = 1e8;

    private const double DivisionError = 1e-12;

    /// <summary>Null where the date or the time is missing, as in many anonymised files.</summary>
    public DateTime? Start { get; private init; }

    public bool HasOddVersion { get; private init; }

    public SampleType Type => new(NumberKind.Signed, SampleBytes(IsBdf));

    public long DataOffset { get; private init; } = EdfFields.PartBytes * (Signals.Length + 1L);

    public long RecordBytes { get; } = Signals[^1].ByteOffset + (long)Signals[^1].SamplesPerRecord * SampleBytes(IsBdf);

    /// <summary>Without the rounding error of the division: 7 samples in 0.07 s are 100 Hz.</summary>
    public double RateOf(int samplesPerRecord)
    {
        var rate = samplesPerRecord / RecordSeconds;
        return Math.Abs(rate - Math.Round(rate)) < DivisionError * rate ? Math.Round(rate) : rate;
    }

    /// <summary>The version is "0" in EDF, and the byte 255 followed by "BIOSEMI" in BDF.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        if (head.Length < EdfFields.Version.Width)
        {
            return false;
        }

        var version = head[..EdfFields.Version.Width];
        return version[1..].SequenceEqual("BIOSEMI"u8) || version.Trim(" \0"u8).SequenceEqual("0"u8);
    }

    public static EdfHeader Read(ByteSource bytes)
    {
        var main = bytes.Head(EdfFields.PartBytes);
        if (!Recognises(main) && !IsConsistent(main))
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"it is not an EDF or BDF file: it does not begin as one. Check its format, or export it again."
            );
        }

        bytes.Require(0, EdfFields.PartBytes);
        ReadOnlySpan<byte> Field(EdfField field) => main.AsSpan(field.Offset, field.Width);

        var count = Number(Field(EdfFields.SignalCount));
        if (count < 1 || !double.IsInteger(count))
        {
            throw FileErrors.Damaged(bytes.Path, $"its EDF header gives no number of signals");
        }

        Limits.Check(bytes.Path, count, Limits.Channels, "channels");
        var isBdf = main[1] == 'B' || (!Recognises(main) && Field(EdfFields.Reserved).StartsWith("24BIT"u8));
        var records = Number(Field(EdfFields.Records));
        var table = bytes.Read(EdfFields.PartBytes, EdfFields.PartBytes * (int)count);
        var signals = ReadSignals(bytes.Path, table, (int)count, SampleBytes(isBdf));
        var seconds = Number(Field(EdfFields.RecordSeconds));
        if (!(seconds > 0) && !signals.All(signal => signal.IsAnnotations))
        {
            throw FileErrors.Damaged(
                bytes.Path,
                $"its header gives no duration for a record, so the sampling rate is unknown"
            );
        }

        var isDiscontinuous = Field(EdfFields.Reserved)["EDF".Length..].StartsWith("+D"u8);
        var statedRecords = records is > 0 and < MostRecords ? (long)records : -1;
        var header = new EdfHeader(isBdf, isDiscontinuous, statedRecords, seconds, signals)
        {
            Start = StartOf(Text(Field(EdfFields.StartDate)), Text(Field(EdfFields.StartTime))),
            HasOddVersion = !Recognises(main),
        };

        // The stated size of the header is often wrong, and is believed only where whole records follow it exactly.
        var stated = Number(Field(EdfFields.HeaderBytes));
        var dataBytes = bytes.Length - stated;
        var holdsWholeRecords =
            records > 0 ? dataBytes == records * header.RecordBytes : dataBytes % header.RecordBytes == 0;
        var isPadded =
            stated > header.DataOffset && stated < bytes.Length && double.IsInteger(stated) && holdsWholeRecords;
        return isPadded ? header with { DataOffset = (long)stated } : header;
    }

    public static double Number(ReadOnlySpan<byte> field) => HeaderNumber.Parse(Text(field));

    /// <summary>
    /// Emotiv writes a date for the version. A header whose size fits its signals is EDF all the same.
    /// </summary>
    private static bool IsConsistent(byte[] main)
    {
        double Value(EdfField field) => Number(main.AsSpan(field.Offset, field.Width));
        return main.Length == EdfFields.PartBytes
            && Value(EdfFields.HeaderBytes) == EdfFields.PartBytes * (Value(EdfFields.SignalCount) + 1);
    }

    /// <summary>From dd.mm.yy and hh.mm.ss. The years run from 1985 to 2084.</summary>
    private static DateTime? StartOf(string date, string time)
    {
        const int FirstYear = 1985;
        var text = $"{date} {time}".Replace(':', '.').Replace('-', '.').Replace('/', '.');
        if (
            !DateTime.TryParseExact(
                text,
                "d.M.yy H.m.s",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var start
            )
        )
        {
            return null;
        }

        return start.Year < FirstYear ? start.AddYears(100) : start;
    }

    private static int SampleBytes(bool isBdf) => isBdf ? BdfSampleBytes : EdfSampleBytes;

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
            ReadOnlySpan<byte> Field(EdfField field) =>
                table.AsSpan(field.Offset * count + index * field.Width, field.Width);
            var label = Text(Field(EdfFields.Signal.Label));
            var samples = Number(Field(EdfFields.Signal.SamplesPerRecord));
            if (samples is < 0 or > MostSamplesPerRecord || !double.IsInteger(samples))
            {
                throw FileErrors.Damaged(path, $"its header gives no number of samples for signal {index + 1}");
            }

            var physicalLow = Number(Field(EdfFields.Signal.PhysicalMinimum));
            var digitalLow = Number(Field(EdfFields.Signal.DigitalMinimum));
            var physicalHigh = Number(Field(EdfFields.Signal.PhysicalMaximum));
            var digitalHigh = Number(Field(EdfFields.Signal.DigitalMaximum));
            var gain = (physicalHigh - physicalLow) / (digitalHigh - digitalLow);
            gain = double.IsNormal(gain) ? gain : double.NaN;
            signals[index] = new EdfSignal(
                label,
                Text(Field(EdfFields.Signal.Unit)),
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
