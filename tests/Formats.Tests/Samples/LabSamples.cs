using Polyad.Formats.Recordings;

namespace Polyad.Formats.Tests.Samples;

/// <summary>What write_lab_samples.py makes, once for all tests.</summary>
internal static class LabSamples
{
    private static readonly Lazy<MemoryFiles> Written = new(() =>
    {
        using var folder = new ScratchFolder();
        var files = new MemoryFiles();
        Prerequisite.Python(Script("write_lab_samples.py"), folder.Root);
        foreach (
            var path in Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        )
        {
            files[Path.GetRelativePath(folder.Root, path).Replace('\\', '/')] = File.ReadAllBytes(path);
        }

        return files;
    });

    public static string Script(string name) =>
        File.ReadAllText(Path.Combine(Prerequisite.Repository, "tests/Formats.Tests/Samples", name));

    /// <summary>A set of the caller's own, of the files whose paths start with one of these.</summary>
    public static MemoryFiles Starting(params string[] prefixes)
    {
        var all = Written.Value;
        var files = all.Copy(
            all.Keys.Where(path => prefixes.Any(prefix => path.StartsWith(prefix, StringComparison.Ordinal)))
        );
        Assert.NotEmpty(files);
        return files;
    }

    /// <summary>Opened as on a silo, which has only the files that a first opening used.</summary>
    public static FileRecording Open(string path, string? variable = null)
    {
        Assert.True(RecordingFile.IsRecording(Written.Value, path, variable));
        using var first = RecordingFile.Open(Written.Value, path, variable);
        return RecordingFile.Open(Written.Value.Copy(first.Paths), path, variable);
    }

    /// <summary>Without the last bytes of one of its files.</summary>
    public static FileRecording OpenCut(string path, int bytes, string? file = null)
    {
        var files = Written.Value.Copy();
        files[file ?? path] = files[file ?? path][..^bytes];
        return RecordingFile.Open(files, path);
    }

    /// <summary>Each as "onset+duration label", to the millisecond.</summary>
    public static string[] Listed(this FileRecording recording) =>
        [
            .. recording.Events.Select(item =>
                FormattableString.Invariant($"{item.Onset + 1e-9:0.###}+{item.Duration:0.###} {item.Label}")
            ),
        ];
}
