using System.Collections.Concurrent;
using Polyad.Numerics;

namespace Polyad.Formats.Sources;

/// <summary>
/// Files on this machine, relative to a folder. It remembers which were opened: those are a study's inputs.
/// </summary>
internal sealed class DiskFiles(string root) : IFileSource
{
    private readonly ConcurrentDictionary<string, bool> opened = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Opened => [.. opened.Keys.Order(StringComparer.Ordinal)];

    /// <summary>
    /// ".." is resolved by its text, as on Windows, so it leads back out of a symbolic link the way that it came in.
    /// </summary>
    public string FullPath(string path) => Path.GetFullPath(Path.Combine(root.Length > 0 ? root : ".", path));

    public bool Exists(string path) => File.Exists(Resolve(path));

    public Stream Open(string path)
    {
        try
        {
            var stream = new FileStream(FullPath(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (!stream.CanSeek)
            {
                stream.Dispose();
                throw FileErrors.Refused(
                    path,
                    $"it is a pipe or a device, which can be read only once. Save it as a file first."
                );
            }

            opened[path] = true;
            return stream;
        }
        catch (Exception exception)
            when (exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: {WhyAbsent(path)}", exception);
        }
        catch (UnauthorizedAccessException exception) when (Directory.Exists(Resolve(path)))
        {
            var advice = UnreadFormats.ByName(path)
                ?? "it is a folder. Name a file in it, or a dataset with input.bids.";
            throw new InputException($"{path}: {advice}", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var remedy =
                exception is IOException
                    ? "Close any program that has it open, and check that its drive is connected."
                    : "Check that it is a file, and its permissions.";
            throw new InputException($"{path}: it cannot be read ({exception.Message}). {remedy}", exception);
        }
    }

    public IReadOnlyList<FolderEntry> List(string folder)
    {
        var path = Resolve(folder);
        var options = new EnumerationOptions { IgnoreInaccessible = true, AttributesToSkip = 0 };
        var entries = Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFileSystemInfos("*", options) : [];
        return [.. entries.Select(entry => new FolderEntry(entry.Name, entry is DirectoryInfo))];
    }

    private string WhyAbsent(string path) =>
        (Resolve(path) is { } full ? new FileInfo(full).LinkTarget : null) switch
        {
            null => "there is no such file. Check its name and folder.",
            var target when target.Contains("annex", StringComparison.Ordinal) => UnreadFormats.AnnexAdvice,
            _ => "it is a link to a file that is not there. Connect its drive, or mend the link.",
        };

    /// <summary>Null for a text that the system does not take as a path.</summary>
    private string? Resolve(string path)
    {
        try
        {
            return FullPath(path);
        }
        catch (Exception exception) when (exception is ArgumentException or IOException)
        {
            return null;
        }
    }
}
