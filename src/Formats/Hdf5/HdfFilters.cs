using System.Buffers.Binary;
using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>Undoes what was done to a chunk: gzip, LZF, shuffling and a checksum.</summary>
internal sealed class HdfFilters
{
    /// <summary>A filter mask that skips every filter.</summary>
    public const long SkipAll = -1;

    // Filter Pipeline Message. Version 2 names only the filters that are not the library's own.
    private const int OldReservedBytes = 6;
    private const int FirstNamedFilter = 256;
    private const int FlagsBytes = 2;
    private const int ClientValueBytes = 4;

    // LZF's control byte: a length in its top three bits, and the high bits of a distance or a count of literals below.
    private const int LzfLengthShift = 5;
    private const int LzfLowMask = 0x1F;
    private const int LzfLengthContinues = 7;
    private const int LzfLengthBias = 2;

    private readonly HdfFile file;
    private readonly int valueSize;
    private readonly List<Filter> filters = [];

    private enum Filter
    {
        Deflate = 1,
        Shuffle = 2,
        Fletcher = 3,
        Lzf = 32000,
    }

    public HdfFilters(HdfObject dataset, int valueSize)
    {
        file = dataset.File;
        this.valueSize = valueSize;
        if (dataset.Find(HdfMessage.Filters) is not { } message)
        {
            return;
        }

        var isOld = message.Byte() == 1;
        var count = message.Byte();
        message.Skip(isOld ? OldReservedBytes : 0);
        while (filters.Count < count)
        {
            var number = message.Short();
            var nameSize = isOld || number >= FirstNamedFilter ? message.Short() : 0;
            var values = message.Skip(FlagsBytes).Short();
            var padding = isOld ? values % 2 : 0;
            message.Skip(nameSize + ClientValueBytes * (values + padding));
            filters.Add((Filter)number);
        }
    }

    public byte[] Undo(byte[] bytes, long skipped, int size)
    {
        for (var index = filters.Count - 1; index >= 0; index--)
        {
            if ((skipped >> index & 1) != 0)
            {
                continue;
            }

            bytes = filters[index] switch
            {
                Filter.Deflate => Inflate(bytes, size + HdfFile.ChecksumBytes),
                Filter.Lzf => ExpandLzf(bytes, size + HdfFile.ChecksumBytes),
                Filter.Shuffle => Unshuffle(bytes),
                Filter.Fletcher => WithoutChecksum(bytes),
                var other => throw file.Unsupported(FormattableString.Invariant($"compression filter {(int)other}")),
            };
        }

        return bytes.Length == size ? bytes : throw file.Damaged("chunk");
    }

    private byte[] Inflate(byte[] packed, int room)
    {
        using var stream = InflatedBytes.Zlib(new MemoryBytes(file.Path, packed), 0, packed.Length);
        var bytes = new byte[room + 1];
        return bytes[..InflatedBytes.Fill(file.Path, stream, bytes)];
    }

    /// <summary>A control byte of length 0 announces literal bytes; any other, a copy of earlier output.</summary>
    private byte[] ExpandLzf(byte[] packed, int room)
    {
        var bytes = new byte[room];
        var read = 0;
        var written = 0;
        int Next() => read < packed.Length ? packed[read++] : throw file.Damaged("chunk");
        while (read < packed.Length)
        {
            var control = Next();
            var lengthCode = control >> LzfLengthShift;
            var length = control + 1;
            var distance = 0;
            if (lengthCode > 0)
            {
                length = LzfLengthBias + lengthCode + (lengthCode == LzfLengthContinues ? Next() : 0);
                distance = ((control & LzfLowMask) << 8) + Next() + 1;
            }

            var end = written + length <= room && distance <= written ? written + length : throw file.Damaged("chunk");
            for (; written < end; written++)
            {
                bytes[written] = distance == 0 ? (byte)Next() : bytes[written - distance];
            }
        }

        return bytes[..written];
    }

    private byte[] Unshuffle(byte[] planes)
    {
        var bytes = planes.ToArray();
        var count = planes.Length / valueSize;
        for (var plane = 0; plane < valueSize; plane++)
        {
            for (var i = 0; i < count; i++)
            {
                bytes[i * valueSize + plane] = planes[plane * count + i];
            }
        }

        return bytes;
    }

    /// <summary>Fletcher-32: two running sums of big-endian 16-bit words.</summary>
    private byte[] WithoutChecksum(byte[] bytes)
    {
        var length = bytes.Length - HdfFile.ChecksumBytes;
        var sum = 0;
        var sumOfSums = 0;
        for (var i = 0; i < length; i += 2)
        {
            var word = bytes[i] << 8 | (i + 1 < length ? bytes[i + 1] : 0);
            sum = (sum + word) % ushort.MaxValue;
            sumOfSums = (sumOfSums + sum) % ushort.MaxValue;
        }

        int Stored(int offset) =>
            BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(length + offset)) % ushort.MaxValue;
        return length >= 0 && Stored(0) == sum && Stored(2) == sumOfSums
            ? bytes[..length]
            : throw FileErrors.Damaged(file.Path, $"its data fail their checksum");
    }
}
