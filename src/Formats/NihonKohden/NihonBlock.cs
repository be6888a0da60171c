using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.NihonKohden;

/// <summary>
/// A waveform block: what was recorded between a start and a stop. The format is not published; the names are those
/// that open readers of it use.
/// </summary>
/// <param name="Electrodes">Each channel's code, which says which input of the amplifier it is.</param>
internal sealed record NihonBlock(int[] Electrodes, int Rate, long DataOffset, long Samples)
{
    public const int SampleBytes = 2;
    public const int DeviceBytes = 16;

    // Lists of blocks, in .EEG and .LOG files: a count, then for each an address and a name.
    public const int RootCountOffset = 0x91;
    public const int RootEntriesOffset = 0x92;
    public const int EntryBytes = 20;
    private const int ControlCountOffset = 17;
    private const int ControlEntriesOffset = 18;

    // A waveform block.
    private const int WaveformMark = 1;
    private const int RateOffset = 0x1A;
    private const int RateMask = 0x3FFF;
    private const int TenthsOffset = 0x1C;
    private const int ChannelCountOffset = 0x26;
    private const int ChannelsOffset = 0x27;
    private const int ChannelBytes = 10;

    // The EEG-1200 has more channels than a byte can count. A chain of three extended blocks leads to them.
    private const int ExtendedAddressOffset = 0x3EE;
    private const int SecondAddressOffset = 18;
    private const int ThirdAddressOffset = 20;
    private const int ExtendedCountOffset = 68;
    private const int ExtendedChannelsOffset = 72;

    /// <summary>A word of marks follows the channels of each sample.</summary>
    public long FrameBytes => (Electrodes.Length + 1) * SampleBytes;

    public static NihonBlock[] ReadAll(ByteSource bytes)
    {
        var controls = Addresses(bytes, RootCountOffset, RootEntriesOffset);
        long[] waveforms =
        [
            .. controls
                .SelectMany(control => Addresses(bytes, control + ControlCountOffset, control + ControlEntriesOffset))
                .Where(address => address + ChannelsOffset <= bytes.Length)
                .Distinct(),
        ];
        var extended = bytes.Text(0, DeviceBytes).StartsWith("EEG-12", StringComparison.Ordinal)
            ? Address(bytes, ExtendedAddressOffset)
            : 0;
        if (extended == 0)
        {
            return ReadInTurn(bytes, waveforms);
        }

        var second = Address(bytes, extended + SecondAddressOffset);
        return waveforms.Length == 1
            ? [ReadExtended(bytes, Address(bytes, second + ThirdAddressOffset), Read(bytes, waveforms[0]).Rate)]
            : throw FileErrors.Refused(
                bytes.Path,
                $"it is a Nihon Kohden EEG-1200 recording in {waveforms.Length} blocks, and only one can be read.",
                $"Export it as EDF."
            );
    }

    public static long Address(ByteSource bytes, long offset) => bytes.Integer(offset, sizeof(uint));

    private static IEnumerable<long> Addresses(ByteSource bytes, long count, long entries) =>
        Enumerable
            .Range(0, (int)bytes.Integer(count, 1))
            .Select(index => Address(bytes, entries + index * EntryBytes))
            .Where(address => address != 0);

    /// <summary>Blocks do not overlap, so together they cannot hold more than the file does.</summary>
    private static NihonBlock[] ReadInTurn(ByteSource bytes, long[] addresses)
    {
        var blocks = new NihonBlock[addresses.Length];
        var room = bytes.Length;
        foreach (var (index, address) in addresses.Index())
        {
            var block = Read(bytes, address);
            room -= block.DataOffset - address + Math.Min(block.Samples, block.Room(bytes)) * block.FrameBytes;
            blocks[index] = room >= 0 ? block : throw FileErrors.Damaged(bytes.Path, $"its waveform blocks overlap");
        }

        return blocks;
    }

    private static NihonBlock Read(ByteSource bytes, long address)
    {
        if (bytes.Integer(address, 1) != WaveformMark)
        {
            throw FileErrors.Damaged(bytes.Path, $"a Nihon Kohden waveform block is not where its header says");
        }

        var rate = (int)bytes.Integer(address + RateOffset, sizeof(ushort)) & RateMask;
        var samples = bytes.Integer(address + TenthsOffset, sizeof(uint)) * rate / 10;
        var count = (int)bytes.Integer(address + ChannelCountOffset, 1);
        var list = address + ChannelsOffset;
        return new NihonBlock(Codes(bytes, list, count, codeBytes: 1), rate, list + count * ChannelBytes, samples);
    }

    /// <summary>Its samples run to the end of the file.</summary>
    private static NihonBlock ReadExtended(ByteSource bytes, long address, int rate)
    {
        var count = (int)bytes.Integer(address + ExtendedCountOffset, sizeof(ushort));
        var list = address + ExtendedChannelsOffset;
        var block = new NihonBlock(Codes(bytes, list, count, codeBytes: 2), rate, list + count * ChannelBytes, 0);
        return block with { Samples = block.Room(bytes) };
    }

    private static int[] Codes(ByteSource bytes, long start, int count, int codeBytes)
    {
        var list = bytes.Part(start, count * ChannelBytes);
        return [.. Enumerable.Range(0, count).Select(index => (int)list.Integer(index * ChannelBytes, codeBytes))];
    }

    /// <summary>How many samples fit before the end of the file.</summary>
    public long Room(ByteSource bytes) => (bytes.Length - DataOffset) / FrameBytes;
}
