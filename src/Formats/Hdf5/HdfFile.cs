using System.Text;
using Polyad.Formats.Binary;
using Polyad.Numerics;

namespace Polyad.Formats.Hdf5;

/// <summary>An HDF5 file's bytes, and what its superblock says about reading them.</summary>
/// <param name="Origin">Where the superblock lies; addresses count from there.</param>
internal sealed record HdfFile(ByteSource Bytes, long Origin, int AddressSize, int LengthSize)
{
    public const long Undefined = -1;

    public string Path => Bytes.Path;

    public static (HdfFile File, long Root) Open(ByteSource bytes)
    {
        var origin = 0L;
        while (
            origin + 8 > bytes.Length
            || bytes.Read(origin, 8) is not [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10]
        )
        {
            origin =
                origin < bytes.Length
                    ? Math.Max(512, 2 * origin)
                    : throw FileErrors.Refused(
                        bytes.Path,
                        $"it is not an HDF5 file. Check its format, or save it again."
                    );
        }

        var version = bytes.Integer(origin + 8, 1);
        var sizes = origin + (version < 2 ? 13 : 9);
        var file = new HdfFile(bytes, origin, (int)bytes.Integer(sizes, 1), (int)bytes.Integer(sizes + 1, 1));
        if (file is not { AddressSize: 2 or 4 or 8, LengthSize: 2 or 4 or 8 })
        {
            throw file.Damaged("superblock");
        }

        return (
            file,
            file.At(origin + (version < 2 ? 24 + 4 * version + 5 * file.AddressSize : 12 + 3 * file.AddressSize))
                .Address()
        );
    }

    public HdfCursor At(long position) => new(this, position);

    /// <summary>Just after the signature of the structure at this address.</summary>
    public HdfCursor At(long address, string signature) =>
        Has(address, signature) ? At(address + 4) : throw Damaged($"{signature} block");

    public bool Has(long address, string signature) => Encoding.Latin1.GetString(Bytes.Read(address, 4)) == signature;

    public InputException Damaged(string part) => FileErrors.Damaged(Path, $"an HDF5 {part} in it makes no sense");

    public InputException Unsupported(string feature) =>
        FileErrors.Refused(
            Path,
            $"it uses HDF5's {feature}, which cannot be read. Save the array plainly, or with gzip compression."
        );
}

/// <summary>Reads the fields of a structure in turn.</summary>
internal sealed class HdfCursor(HdfFile file, long position)
{
    public long Position => position;

    public HdfCursor Skip(long count)
    {
        position += count;
        return this;
    }

    public long Integer(int size)
    {
        var value = size is >= 0 and <= 8 ? file.Bytes.Integer(position, size) : throw file.Damaged("field");
        position += size;
        return value;
    }

    public int Byte() => (int)Integer(1);

    public int Short() => (int)Integer(2);

    public long Length() => Integer(file.LengthSize);

    /// <summary>As a position in the file, or <see cref="HdfFile.Undefined"/>.</summary>
    public long Address() =>
        Integer(file.AddressSize) is var value && value == (long)(ulong.MaxValue >> (64 - 8 * file.AddressSize))
            ? HdfFile.Undefined
            : value + file.Origin;

    /// <summary>Text in a field of this size, up to its first zero.</summary>
    public string Text(long size)
    {
        var text = Encoding.UTF8.GetString(file.Bytes.Read(position, Math.Min(size, 1024)));
        position += size;
        return text.Split('\0', 2)[0];
    }
}
