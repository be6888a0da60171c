using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.Egi;

/// <summary>The header of Net Station's simple binary format, in which all numbers are big-endian.</summary>
internal sealed class EgiRawHeader
{
    /// <summary>A segment begins with its category's number (2) and its time (4).</summary>
    public const int SegmentHeaderBytes = 6;

    // The version: its lowest bit marks a segmented file, and the rest give the type of number.
    private const int SegmentedBit = 1;
    private const int Integers = 2;
    private const int Singles = 4;
    private const int Doubles = 6;

    /// <summary>The version and the recording's time come before this.</summary>
    private const int RateOffset = 20;
    private const int EventCodeBytes = 4;

    private readonly ByteSource bytes;
    private long position = RateOffset;

    public EgiRawHeader(ByteSource bytes)
    {
        this.bytes = bytes;
        var version = bytes.Integer(0, sizeof(int), bigEndian: true);
        IsSegmented = (version & SegmentedBit) != 0;
        Type = (version & ~SegmentedBit) switch
        {
            Integers => new SampleType(NumberKind.Signed, sizeof(short), BigEndian: true),
            Singles => SampleType.Float32 with { BigEndian = true },
            _ => SampleType.Float64 with { BigEndian = true },
        };
        Rate = Short();
        Electrodes = Short();

        // The board's gain is already part of the range.
        Short();
        var bits = Short();
        var range = Short();
        Gain = bits == 0 || range == 0 ? 1 : Math.ScaleB(range, -bits);
        Categories = IsSegmented ? Texts(Short(), () => (int)Next(1)) : [];
        Segments = IsSegmented ? Short() : 1;
        SamplesPerSegment = Next(sizeof(int));
        EventCodes = Texts(Short(), () => EventCodeBytes);
        if (Electrodes == 0 || SamplesPerSegment == 0 || FrameBytes > bytes.Length - DataOffset)
        {
            throw FileErrors.Damaged(bytes.Path, $"it holds no samples");
        }
    }

    public bool IsSegmented { get; }

    public SampleType Type { get; }

    public double Rate { get; }

    public int Electrodes { get; }

    /// <summary>Microvolts in one step.</summary>
    public double Gain { get; }

    public string[] Categories { get; }

    public int Segments { get; }

    public long SamplesPerSegment { get; }

    /// <summary>Each has a column after the electrodes', which is not zero while the event lasts.</summary>
    public string[] EventCodes { get; }

    public long DataOffset => position;

    public long FrameBytes => (long)(Electrodes + EventCodes.Length) * Type.Size;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [0, 0, 0, >= Integers and <= (Doubles | SegmentedBit), ..];

    private int Short() => (int)Next(sizeof(short));

    private long Next(int size)
    {
        position += size;
        return bytes.Integer(position - size, size, bigEndian: true);
    }

    private string[] Texts(int count, Func<int> readSize)
    {
        var texts = new string[count];
        for (var index = 0; index < count; index++)
        {
            var size = readSize();
            texts[index] = bytes.Text(position, size);
            position += size;
        }

        return texts;
    }
}
