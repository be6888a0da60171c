using Polyad.Formats.Binary;

namespace Polyad.Formats.Sources;

/// <summary>The files of one recording or array: it remembers which were opened, and closes them together.</summary>
internal sealed class FileSet(IFileSource source) : IFileSource, IDisposable
{
    private readonly List<string> paths = [];
    private readonly List<IDisposable> held = [];

    public IReadOnlyList<string> Paths => paths;

    public bool Exists(string path) => source.Exists(path);

    public IReadOnlyList<FolderEntry> List(string folder) => source.List(folder);

    public Stream Open(string path)
    {
        var stream = Hold(source.Open(path));
        if (!paths.Contains(path))
        {
            paths.Add(path);
        }

        return stream;
    }

    public ByteSource OpenBytes(string path) => new StreamBytes(path, Open(path));

    public T Hold<T>(T resource)
        where T : IDisposable
    {
        held.Add(resource);
        return resource;
    }

    /// <summary>Runs a reader, whose result then owns the files; they are closed if it fails.</summary>
    public static T Read<T>(IFileSource source, Func<FileSet, T> reader)
    {
        var files = new FileSet(source);
        try
        {
            return reader(files);
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        held.ForEach(resource => resource.Dispose());
        held.Clear();
    }
}
