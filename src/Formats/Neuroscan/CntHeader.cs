using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.Neuroscan;

/// <summary>Neuroscan's SETUP structure, and the ELECTLOC of each channel that follows it.</summary>
internal sealed class CntHeader
{
    // SETUP.
    private const int SetupBytes = 900;
    private const int NextFileOffset = 12;
    private const int PrevFileOffset = 16;
    private const int ChannelCountOffset = 370;
    private const int RateOffset = 376;
    private const int NumSamplesOffset = 864;
    private const int EventTablePosOffset = 886;
    private const int ChannelOffsetOffset = 894;

    // ELECTLOC.
    private const int ElectrodeBytes = 75;
    private const int LabelBytes = 10;
    private const int BadOffset = 14;
    private const int BaselineOffset = 47;
    private const int SensitivityOffset = 59;
    private const int CalibrationOffset = 71;

    /// <summary>A step is sensitivity · calibration / this, in microvolts.</summary>
    private const double StepsPerUnit = 204.8;

    private readonly ByteSource bytes;
    private readonly ByteSource electrodes;

    /// <summary>ChannelOffset: SynAmps wrote this many bytes of one channel, then of the next.</summary>
    private readonly int runBytes;

    public CntHeader(ByteSource bytes)
    {
        this.bytes = bytes;
        var count = (int)bytes.Integer(ChannelCountOffset, sizeof(ushort));
        if (count == 0)
        {
            throw FileErrors.Damaged(bytes.Path, $"its header counts no channels");
        }

        electrodes = bytes.Part(SetupBytes, count * ElectrodeBytes);
        runBytes = bytes.Int32(ChannelOffsetOffset);
        Channels = [.. Enumerable.Range(0, count).Select(Describe)];
        Rate = bytes.Integer(RateOffset, sizeof(ushort));
        StatedSamples = bytes.Int32(NumSamplesOffset);
        Footer = bytes.Integer(NextFileOffset, sizeof(uint));

        // Beyond 4 GB, PrevFile holds the upper half of the table's position.
        var upper = bytes.Length > uint.MaxValue ? (long)bytes.Int32(PrevFileOffset) << 32 : 0;
        EventTable = upper + bytes.Integer(EventTablePosOffset, sizeof(uint));
    }

    public ChannelHeader[] Channels { get; }

    public double Rate { get; }

    /// <summary>Often zero, or left from before the file was cut.</summary>
    public long StatedSamples { get; }

    public long EventTable { get; }

    /// <summary>Where Scan 4 keeps its further settings.</summary>
    public long Footer { get; }

    public long DataOffset => SetupBytes + electrodes.Length;

    /// <summary>From the first sample to the event table or, if there is none, to the end of the file.</summary>
    public long DataBytes => (EventTable > DataOffset ? Math.Min(EventTable, bytes.Length) : bytes.Length) - DataOffset;

    /// <summary>How many samples there is room for, if each has this many bytes.</summary>
    public long Room(int width) => DataBytes / RecordBytes(width) * SamplesPerRun(width);

    public SampleReader Microvolts(int width) => Reader(width, Calibrate);

    public SampleReader AsStored(int width) => Reader(width, (signal, _) => signal);

    private int SamplesPerRun(int width) => Math.Max(1, runBytes / width);

    private long RecordBytes(int width) => (long)Channels.Length * SamplesPerRun(width) * width;

    private SampleReader Reader(int width, Func<StoredSignal, int, StoredSignal> scale)
    {
        var type = new SampleType(NumberKind.Signed, width);
        var run = SamplesPerRun(width);
        var signals = Channels.Select((_, index) => scale(new StoredSignal((long)index * run * width, type), index));
        return new RecordReader(bytes, DataOffset, RecordBytes(width), run, [.. signals]).Read;
    }

    private StoredSignal Calibrate(StoredSignal signal, int channel)
    {
        var start = channel * ElectrodeBytes;
        double sensitivity = electrodes.Float32(start + SensitivityOffset);
        var gain = sensitivity * electrodes.Float32(start + CalibrationOffset) / StepsPerUnit;
        return double.IsFinite(gain)
            ? signal with
            {
                Gain = gain,
                Shift = -gain * electrodes.Int16(start + BaselineOffset),
            }
            : throw FileErrors.Damaged(bytes.Path, $"the calibration of channel {channel + 1} is not a number");
    }

    /// <summary>Its coordinates place a trace on the screen, not an electrode on the head, and are not read.</summary>
    private ChannelHeader Describe(int channel)
    {
        var start = channel * ElectrodeBytes;
        var isBad = electrodes.Integer(start + BadOffset, 1) != 0;
        return new ChannelHeader(electrodes.Text(start, LabelBytes), "uV", IsBad: isBad);
    }
}
