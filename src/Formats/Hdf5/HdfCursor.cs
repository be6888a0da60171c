using System.Text;

namespace Polyad.Formats.Hdf5;

/// <summary>Reads the fields of a structure in turn.</summary>
internal sealed class HdfCursor(HdfFile file, long position)
{
    private const int LongestText = 1024;

    public long Position => position;

    public HdfCursor Skip(long count)
    {
        position += count;
        return this;
    }

    public long Integer(int size)
    {
        var value = size is >= 0 and <= sizeof(long) ? file.Bytes.Integer(position, size) : throw file.Damaged("field");
        position += size;
        return value;
    }

    public int Byte() => (int)Integer(1);

    public int Short() => (int)Integer(2);

    public long Word() => Integer(4);

    public long Length() => Integer(file.LengthSize);

    /// <summary>As a position in the file, or <see cref="HdfFile.Undefined"/>.</summary>
    public long Address()
    {
        var value = Integer(file.AddressSize);
        var allBitsSet = (long)(ulong.MaxValue >> (64 - 8 * file.AddressSize));
        return value == allBitsSet ? HdfFile.Undefined : value + file.Origin;
    }

    /// <summary>Text in a field of this size, up to its first zero.</summary>
    public string Text(long size)
    {
        var text = Encoding.UTF8.GetString(file.Bytes.Read(position, Math.Min(size, LongestText)));
        position += size;
        return text.Split('\0', 2)[0];
    }
}
