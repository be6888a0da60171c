namespace Polyad.Formats.Tests.Samples;

/// <summary>What write_samples.py makes, once for all tests.</summary>
internal static class PythonSamples
{
    private static readonly Lazy<MemoryFiles> Written = new(() =>
    {
        using var folder = new ScratchFolder();
        var files = new MemoryFiles();
        Prerequisite.Python(
            File.ReadAllText(Path.Combine(Prerequisite.Repository, "tests/Formats.Tests/Samples/write_samples.py")),
            folder.Root
        );
        foreach (var path in Directory.GetFiles(folder.Root).Order(StringComparer.Ordinal))
        {
            files[Path.GetFileName(path)] = File.ReadAllBytes(path);
        }

        return files;
    });

    /// <summary>A set of the caller's own, to add to and remove from.</summary>
    public static MemoryFiles Files => Written.Value.Copy();

    public static string[] Starting(string prefix)
    {
        string[] names = [.. Written.Value.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];
        Assert.NotEmpty(names);
        return names;
    }
}
