using System.Buffers.Binary;
using Polyad.Formats.Binary;

namespace Polyad.Formats.Hdf5;

/// <summary>Undoes what was done to a chunk: gzip, LZF, shuffling and a checksum.</summary>
internal sealed class HdfFilters
{
    private const int ChecksumBytes = 4;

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
        for (message.Skip(isOld ? 6 : 0); filters.Count < count; )
        {
            var number = message.Short();
            var nameSize = isOld || number >= 256 ? message.Short() : 0;
            var values = message.Skip(2).Short();
            message.Skip(nameSize + 4 * (isOld ? values + values % 2 : values));
            filters.Add((Filter)number);
        }
    }

    public byte[] Undo(byte[] bytes, long skipped, int size)
    {
        for (var index = filters.Count - 1; index >= 0; index--)
        {
            bytes =
                (skipped >> index & 1) != 0
                    ? bytes
                    : filters[index] switch
                    {
                        Filter.Deflate => Inflate(bytes, size + ChecksumBytes),
                        Filter.Lzf => ExpandLzf(bytes, size + ChecksumBytes),
                        Filter.Shuffle => Unshuffle(bytes),
                        Filter.Fletcher => WithoutChecksum(bytes),
                        var other => throw file.Unsupported(
                            FormattableString.Invariant($"compression filter {(int)other}")
                        ),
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

    /// <summary>A control byte below 32 announces literal bytes; any other, a copy of earlier output.</summary>
    private byte[] ExpandLzf(byte[] packed, int room)
    {
        var bytes = new byte[room];
        var read = 0;
        var written = 0;
        int Next() => read < packed.Length ? packed[read++] : throw file.Damaged("chunk");
        while (read < packed.Length)
        {
            var control = Next();
            var length = control < 32 ? control + 1 : 2 + (control >> 5) + (control >> 5 == 7 ? Next() : 0);
            var distance = control < 32 ? 0 : ((control & 31) << 8) + Next() + 1;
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

    private byte[] WithoutChecksum(byte[] bytes)
    {
        var length = bytes.Length - ChecksumBytes;
        var sum = 0;
        var sumOfSums = 0;
        for (var i = 0; i < length; i += 2)
        {
            sum = (sum + (bytes[i] << 8 | (i + 1 < length ? bytes[i + 1] : 0))) % ushort.MaxValue;
            sumOfSums = (sumOfSums + sum) % ushort.MaxValue;
        }

        int Stored(int offset) =>
            BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(length + offset)) % ushort.MaxValue;
        return length >= 0 && Stored(0) == sum && Stored(2) == sumOfSums
            ? bytes[..length]
            : throw FileErrors.Damaged(file.Path, $"its data fail their checksum");
    }
}
