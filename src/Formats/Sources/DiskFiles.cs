using System.Collections.Concurrent;
using Polyad.Numerics;

namespace Polyad.Formats.Sources;

/// <summary>Files on this machine, relative to a folder. It remembers which were opened: those are a study's inputs.</summary>
internal sealed class DiskFiles(string root) : IFileSource
{
    private readonly ConcurrentDictionary<string, bool> opened = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Opened => [.. opened.Keys.Order(StringComparer.Ordinal)];

    public string FullPath(string path) => Path.GetFullPath(Path.Combine(root, path));

    public bool Exists(string path) => File.Exists(Path.Combine(root, path));

    public Stream Open(string path)
    {
        try
        {
            var stream = new FileStream(FullPath(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            opened[path] = true;
            return stream;
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such file. Check its name and folder.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: it cannot be read ({exception.Message}). Check that it is a file, and its permissions.", exception);
        }
    }

    public IReadOnlyList<FolderEntry> List(string folder)
    {
        var path = Path.Combine(root, folder);
        var options = new EnumerationOptions { IgnoreInaccessible = true, AttributesToSkip = 0 };
        return Directory.Exists(path)
            ? [.. new DirectoryInfo(path).EnumerateFileSystemInfos("*", options).Select(entry => new FolderEntry(entry.Name, entry is DirectoryInfo))]
            : [];
    }
}
