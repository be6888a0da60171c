using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Numerics;

namespace Polyad.Formats.Egi;

/// <summary>A signalN.bin file: blocks of 32-bit numbers, in each of which the channels follow one another.</summary>
internal sealed class MffSignal
{
    // A block begins with 1 and a header, or with 0 if it is like the one before. The header has its own size, the
    // data's size and the number of channels; then each channel's offset; then each channel's depth and rate.
    private const int WordBytes = 4;
    private const int HeaderSizeOffset = 4;
    private const int DataSizeOffset = 8;
    private const int ChannelCountOffset = 12;
    private const int OffsetsOffset = 16;
    private const int DepthMask = 0xFF;
    private const int RateShift = 8;
    private const int Depth = 32;

    private readonly ByteSource bytes;
    private readonly List<long> offsets = [];
    private readonly List<long> lengths = [];

    public MffSignal(ByteSource bytes)
    {
        this.bytes = bytes;
        var position = 0L;
        var dataBytes = 0L;
        while (position + HeaderSizeOffset + WordBytes <= bytes.Length)
        {
            var hasHeader = Word(position) != 0;
            var headerBytes = hasHeader ? Word(position + HeaderSizeOffset) : WordBytes;
            if (position + headerBytes > bytes.Length)
            {
                break;
            }

            dataBytes = hasHeader ? ReadHeader(position, headerBytes) : dataBytes;
            if (dataBytes == 0)
            {
                throw Damaged();
            }

            if (position + headerBytes + dataBytes > bytes.Length)
            {
                break;
            }

            offsets.Add(position + headerBytes);
            lengths.Add(dataBytes / WordBytes / Channels);
            Limits.Check(bytes.Path, offsets.Count, Limits.Items, "blocks");
            position += headerBytes + dataBytes;
        }

        IsCutShort = position < bytes.Length;
        if (lengths.Count == 0)
        {
            throw FileErrors.Damaged(bytes.Path, $"it ends before its first block is complete");
        }
    }

    public int Channels { get; private set; }

    public int Rate { get; private set; }

    public bool IsCutShort { get; }

    /// <summary>Of each block, in samples.</summary>
    public IReadOnlyList<long> Lengths => lengths;

    public SampleReader Block(int index) =>
        SampleReaders.ByChannel(new RawArray(bytes, offsets[index], SampleType.Float32, [Channels, lengths[index]]));

    private long Word(long position) => bytes.Integer(position, WordBytes);

    /// <summary>The size of the block's data.</summary>
    private long ReadHeader(long start, long size)
    {
        var dataBytes = Word(start + DataSizeOffset);
        var count = Word(start + ChannelCountOffset);
        Limits.Check(bytes.Path, count, Limits.Channels, "channels");
        if (count == 0 || size < OffsetsOffset + 2 * count * WordBytes || dataBytes % (count * WordBytes) != 0)
        {
            throw Damaged();
        }

        var formats = bytes.Part(start + OffsetsOffset + count * WordBytes, count * WordBytes);
        var first = formats.Int32(0);
        var rate = first >>> RateShift;
        var isUniform = Enumerable.Range(0, (int)count).All(channel => formats.Int32(channel * WordBytes) == first);
        var isAsBefore = lengths.Count == 0 || (count == Channels && rate == Rate);
        if ((first & DepthMask) != Depth || !isUniform || !isAsBefore)
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"its blocks do not all hold the same channels at one rate, as numbers of {Depth} bits.",
                $"Export the recording from Net Station as EDF."
            );
        }

        Channels = (int)count;
        Rate = rate;
        return dataBytes;
    }

    private InputException Damaged() =>
        FileErrors.Damaged(bytes.Path, $"the header of its block {lengths.Count + 1} makes no sense");
}
