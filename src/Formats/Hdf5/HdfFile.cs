using System.Text;
using Polyad.Formats.Binary;
using Polyad.Numerics;

namespace Polyad.Formats.Hdf5;

/// <summary>
/// An HDF5 file's bytes, and what its Superblock says about reading them. Structures and fields in this folder have
/// the names that the HDF5 File Format Specification gives them.
/// </summary>
/// <param name="Origin">Where the superblock lies; addresses count from there.</param>
internal sealed record HdfFile(ByteSource Bytes, long Origin, int AddressSize, int LengthSize)
{
    public const long Undefined = -1;

    /// <summary>Most structures begin with four letters.</summary>
    public const int SignatureBytes = 4;
    public const int VersionBytes = 1;
    public const int ChecksumBytes = 4;

    /// <summary>The Superblock lies at 0 or, after a user block, here or at a doubling of this.</summary>
    private const int SmallestUserBlock = 512;

    // Superblock versions 0 and 1: where the Size of Offsets and the Base Address lie. Version 1 has four more bytes
    // between them.
    private const int OldSizesOffset = 13;
    private const int OldAddressesOffset = 24;
    private const int IndexedStorageBytes = 4;

    /// <summary>Base, free space, end of file, driver information, and the root's link name.</summary>
    private const int OldAddressesBeforeRoot = 5;

    // Superblock versions 2 and 3.
    private const int SizesOffset = 9;
    private const int AddressesOffset = 12;

    /// <summary>Base, superblock extension, and end of file.</summary>
    private const int AddressesBeforeRoot = 3;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public string Path => Bytes.Path;

    public static (HdfFile File, long Root) Open(ByteSource bytes)
    {
        var origin = FindSuperblock(bytes);
        var version = bytes.Integer(origin + Signature.Length, VersionBytes);
        var isOld = version < 2;
        var sizes = origin + (isOld ? OldSizesOffset : SizesOffset);
        var file = new HdfFile(bytes, origin, (int)bytes.Integer(sizes, 1), (int)bytes.Integer(sizes + 1, 1));
        if (file is not { AddressSize: 2 or 4 or 8, LengthSize: 2 or 4 or 8 })
        {
            throw file.Damaged("superblock");
        }

        var rootOffset = isOld
            ? OldAddressesOffset + version * IndexedStorageBytes + OldAddressesBeforeRoot * file.AddressSize
            : AddressesOffset + AddressesBeforeRoot * file.AddressSize;
        return (file, file.At(origin + rootOffset).Address());
    }

    public HdfCursor At(long position) => new(this, position);

    /// <summary>Just after the signature of the structure at this address.</summary>
    public HdfCursor At(long address, string signature) =>
        Has(address, signature) ? At(address + SignatureBytes) : throw Damaged($"{signature} block");

    public bool Has(long address, string signature) =>
        Encoding.Latin1.GetString(Bytes.Read(address, SignatureBytes)) == signature;

    public InputException Damaged(string part) => FileErrors.Damaged(Path, $"an HDF5 {part} in it makes no sense");

    public InputException Unsupported(string feature) =>
        FileErrors.Refused(
            Path,
            $"it uses HDF5's {feature}, which cannot be read. Save the array plainly, or with gzip compression."
        );

    private static long FindSuperblock(ByteSource bytes)
    {
        for (
            var origin = 0L;
            origin + Signature.Length <= bytes.Length;
            origin = Math.Max(SmallestUserBlock, 2 * origin)
        )
        {
            if (Signature.SequenceEqual(bytes.Read(origin, Signature.Length)))
            {
                return origin;
            }
        }

        throw FileErrors.Refused(bytes.Path, $"it is not an HDF5 file. Check its format, or save it again.");
    }
}
