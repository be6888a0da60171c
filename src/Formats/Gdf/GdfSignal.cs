using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Gdf;

/// <summary>A channel of GDF's variable header, which has one field of all channels, then the next field.</summary>
internal sealed record GdfSignal(ChannelHeader Channel, int SamplesPerRecord, StoredSignal Stored)
{
    // Where each field would begin if there were one channel, and its size.
    private static readonly Field Label = new(0, 16);
    private static readonly Field OldDimension = new(96, 8);
    private static readonly Field Dimension = new(96, 6);
    private static readonly Field DimensionCode = new(102, 2);
    private static readonly Field PhysicalMinimum = new(104, 8);
    private static readonly Field PhysicalMaximum = new(112, 8);
    private static readonly Field DigitalMinimum = new(120, 8);
    private static readonly Field DigitalMaximum = new(128, 8);
    private static readonly Field SampleCount = new(216, 4);
    private static readonly Field DataType = new(220, 4);
    private static readonly Field SensorPosition = new(224, 12);

    // A dimension's code, from ISO 11073: a unit, plus a decimal prefix in the low five bits.
    private const int Volts = 4256;
    private const int Milli = 18;
    private const int Micro = 19;
    private const int Nano = 20;

    public long BytesPerRecord => (long)SamplesPerRecord * Stored.Type.Size;

    /// <summary>False if the header gives no usable range, so that the values are as stored.</summary>
    public bool IsCalibrated { get; private init; }

    public static GdfSignal[] ReadAll(ByteSource header, bool isOld)
    {
        var signals = new GdfSignal[header.Length / GdfHeader.BlockBytes];
        var offset = 0L;
        for (var index = 0; index < signals.Length; index++)
        {
            signals[index] = Read(header, isOld, index, offset);
            offset += signals[index].BytesPerRecord;
        }

        return signals;
    }

    private static GdfSignal Read(ByteSource header, bool isOld, int index, long offset)
    {
        var label = Text(Label);
        var samples = header.Int32(At(SampleCount));
        if (samples < 0)
        {
            throw FileErrors.Damaged(header.Path, $"channel {index + 1} has a negative number of samples");
        }

        var type = TypeOf(header.Int32(At(DataType)), header.Path);
        var lowest = header.Float64(At(PhysicalMinimum));
        var range = header.Float64(At(PhysicalMaximum)) - lowest;
        var gain = range / (Digital(DigitalMaximum) - Digital(DigitalMinimum));
        var shift = lowest - gain * Digital(DigitalMinimum);
        if (!double.IsNormal(gain) || !double.IsFinite(shift))
        {
            return new GdfSignal(new ChannelHeader(label, IsBad: true), samples, new StoredSignal(offset, type));
        }

        var channel = isOld
            ? new ChannelHeader(label, Text(OldDimension))
            : new ChannelHeader(label, Unit(), Position: new Position(Coordinate(0), Coordinate(1), Coordinate(2)));
        return new GdfSignal(channel, samples, new StoredSignal(offset, type, gain, shift)) { IsCalibrated = true };

        long At(Field field) => field.Start * (header.Length / GdfHeader.BlockBytes) + index * field.Size;

        string Text(Field field) => header.Text(At(field), field.Size);

        double Digital(Field field) => isOld ? header.Integer(At(field), field.Size) : header.Float64(At(field));

        double Coordinate(int axis) => header.Float32(At(SensorPosition) + axis * sizeof(float));

        string Unit() =>
            header.Integer(At(DimensionCode), DimensionCode.Size) switch
            {
                Volts => "V",
                Volts + Milli => "mV",
                Volts + Micro => "uV",
                Volts + Nano => "nV",
                _ => Text(Dimension),
            };
    }

    private static SampleType TypeOf(int code, string path) =>
        (GdfType)code switch
        {
            GdfType.Int8 => new(NumberKind.Signed, 1),
            GdfType.Char or GdfType.UInt8 => new(NumberKind.Unsigned, 1),
            GdfType.Int16 => new(NumberKind.Signed, 2),
            GdfType.UInt16 => new(NumberKind.Unsigned, 2),
            GdfType.Int24 => new(NumberKind.Signed, 3),
            GdfType.Int32 => new(NumberKind.Signed, 4),
            GdfType.UInt32 => new(NumberKind.Unsigned, 4),
            GdfType.Int64 => new(NumberKind.Signed, 8),
            GdfType.UInt64 => new(NumberKind.Unsigned, 8),
            GdfType.Float32 => SampleType.Float32,
            GdfType.Float64 => SampleType.Float64,
            _ => throw FileErrors.Refused(
                path,
                $"it has samples of GDF's type {code}, which cannot be read.",
                $"Save them as integers of 16 or 32 bits, or as floating-point numbers."
            ),
        };

    private readonly record struct Field(int Start, int Size);

    private enum GdfType
    {
        Char,
        Int8,
        UInt8,
        Int16,
        UInt16,
        Int32,
        UInt32,
        Int64,
        UInt64,
        Float32 = 16,
        Float64 = 17,
        Int24 = 279,
    }
}
