using System.Formats.Tar;
using System.IO.Compression;

namespace Polyad.Tests.Support;

/// <summary>Each fixture was written by the release whose formats it names, and is never written again.</summary>
internal static class Fixture
{
    public static void Unpack(string name, ScratchFolder folder)
    {
        using var file = File.OpenRead(
            Path.Combine(Prerequisite.Repository, "tests/Command.Tests/Fixtures", name + ".tar.gz")
        );
        using var archive = new GZipStream(file, CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder.Root, overwriteFiles: true);
    }
}
