using System.IO.Compression;
using Polyad.Formats.Binary;
using Polyad.Formats.Sources;
using Polyad.Formats.Variables;

namespace Polyad.Formats.NumPy;

/// <summary>NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal static class NpzReader
{
    public static StructVariable Open(FileSet files, string path)
    {
        var archive = files.Open(path);
        var packedLength = archive.Length;
        var entries = Guard(path, () =>
            files
                .Hold(new ZipArchive(archive, ZipArchiveMode.Read))
                .Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
                .ToArray()
        );
        Limits.Check(path, entries.Length, Limits.Variables, "variables");
        return new StructVariable([.. entries.Select(entry => entry.FullName[..^4])], index =>
        {
            var entry = entries[index];
            Stream OpenEntry() => Guard(path, entry.Open);
            var stream = files.Hold(OpenEntry());
            ByteSource bytes =
                stream.CanSeek && entry.Length <= packedLength
                    ? new StreamBytes(path, stream)
                    : files.Hold(
                        new InflatedBytes(
                            path,
                            entry.Length,
                            Math.Min(entry.CompressedLength, packedLength),
                            OpenEntry,
                            entry.Crc32
                        )
                    );
            return NpyReader.OpenVariable(bytes);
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
