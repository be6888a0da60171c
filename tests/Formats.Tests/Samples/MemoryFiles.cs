using System.Text;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Formats.Tests.Samples;

/// <summary>Files that a test makes, by path.</summary>
internal sealed class MemoryFiles : Dictionary<string, byte[]>, IFileSource
{
    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public void Add(string path, string text) => this[path] = Encoding.UTF8.GetBytes(text);

    /// <summary>A copy with only these paths, as a silo has them, or else with all.</summary>
    public MemoryFiles Copy(IEnumerable<string>? paths = null)
    {
        var copy = new MemoryFiles();
        foreach (var path in paths ?? Keys)
        {
            copy[path] = this[path];
        }

        return copy;
    }

    public void Rename(string from, string to) =>
        this[to] = Remove(from, out var bytes) ? bytes : throw new KeyNotFoundException(from);

    public bool Exists(string path) => ContainsKey(path);

    public Stream Open(string path) =>
        TryGetValue(path, out var bytes)
            ? new MemoryStream(bytes, writable: false)
            : throw new InputException($"{path}: there is no such file.");

    public IReadOnlyList<FolderEntry> List(string folder)
    {
        var prefix = folder.Length == 0 || folder.EndsWith('/') ? folder : folder + "/";
        return
        [
            .. Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal))
                .Select(path => path[prefix.Length..].Split('/'))
                .Select(parts => new FolderEntry(parts[0], parts.Length > 1))
                .Distinct(),
        ];
    }
}
