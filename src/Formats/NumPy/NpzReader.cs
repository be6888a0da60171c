using System.IO.Compression;
using Polyad.Formats.Binary;
using Polyad.Formats.Sources;
using Polyad.Formats.Variables;

namespace Polyad.Formats.NumPy;

/// <summary>NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal static class NpzReader
{
    private const string Extension = ".npy";

    public static StructVariable Open(FileSet files, string path)
    {
        var archive = files.Open(path);
        var packedLength = archive.Length;
        var entries = Guard(path, () =>
            files
                .Hold(new ZipArchive(archive, ZipArchiveMode.Read))
                .Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal))
                .ToArray()
        );
        Limits.Check(path, entries.Length, Limits.Variables, "variables");
        return new StructVariable([.. entries.Select(entry => entry.FullName[..^Extension.Length])], index =>
        {
            var entry = entries[index];
            Stream OpenEntry() => Guard(path, entry.Open);
            var stream = files.Hold(OpenEntry());
            var isStored = stream.CanSeek && entry.Length <= packedLength;
            if (isStored)
            {
                return NpyReader.OpenVariable(new StreamBytes(path, stream));
            }

            var packed = Math.Min(entry.CompressedLength, packedLength);
            var inflated = new InflatedBytes(path, entry.Length, packed, OpenEntry, entry.Crc32);
            return NpyReader.OpenVariable(files.Hold(inflated));
        });
    }

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw FileErrors.Damaged(path, $"it cannot be read as a NumPy .npz archive");
        }
    }
}
