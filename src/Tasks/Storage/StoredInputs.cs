using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>An input as the study names it, and the hash of its content.</summary>
internal sealed record InputFile(string Path, string Sha256);

/// <summary>
/// Uploaded inputs under the paths that the study uses. A path is only ever a name here: none reaches the disk.
/// </summary>
internal sealed class StoredInputs(IStore store, IEnumerable<InputFile> files) : IFileSource
{
    private readonly Dictionary<string, InputFile> byPath = files
        .DistinctBy(file => file.Path)
        .ToDictionary(file => file.Path, StringComparer.Ordinal);
    private Dictionary<string, FolderEntry[]>? folders;

    /// <summary>
    /// These files with their hashes. Work that reads files carries them, so that changed content makes it new work.
    /// </summary>
    public InputFile[] Pin(IEnumerable<string> paths) => [.. paths.Distinct().Select(Find)];

    public bool Exists(string path) => byPath.ContainsKey(path);

    public Stream Open(string path) => store.OpenFile(StoreKey.OfInput(Find(path).Sha256));

    public IReadOnlyList<FolderEntry> List(string folder) =>
        (folders ??= IndexFolders()).GetValueOrDefault(
            folder.Length == 0 || folder.EndsWith('/') ? folder : folder + "/",
            []
        );

    private InputFile Find(string path) =>
        byPath.GetValueOrDefault(path)
        ?? throw new InputException($"{path}: there is no such file. Check its name and folder.");

    private Dictionary<string, FolderEntry[]> IndexFolders() =>
        byPath
            .Keys.SelectMany(Entries)
            .Distinct()
            .GroupBy(pair => pair.Folder, pair => pair.Entry)
            .ToDictionary(group => group.Key, group => group.ToArray());

    private static IEnumerable<(string Folder, FolderEntry Entry)> Entries(string path)
    {
        var parts = path.Split('/');
        var folder = "";
        for (var index = 0; index < parts.Length; folder += parts[index++] + "/")
        {
            if (parts[index] is not ("" or "." or ".."))
            {
                yield return (folder, new FolderEntry(parts[index], index < parts.Length - 1));
            }
        }
    }
}
