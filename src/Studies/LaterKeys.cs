using System.Collections.Concurrent;

namespace Polyad.Studies;

/// <summary>
/// The keys that were added after format 1. At its default such a key is no part of a study's identity, so that a new
/// setting changes neither a job's name nor that of a sweep's cell.
/// </summary>
internal static class LaterKeys
{
    private static readonly ConcurrentDictionary<IStudyKind, string[]> Known = new();

    public static IEnumerable<string> AtDefault(IStudyKind kind, Study study) =>
        Known.GetOrAdd(kind, Of).Where(key => !study.IsSet(key));

    private static string[] Of(IStudyKind kind)
    {
        using var text = new StreamReader(typeof(LaterKeys).Assembly.GetManifestResourceStream("format-1-keys.txt")!);
        var prefix = kind.Name + ": ";
        var original = text.ReadToEnd()
            .Split('\n')
            .Where(line => line.StartsWith(prefix, StringComparison.Ordinal))
            .SelectMany(line => line[prefix.Length..].Split(' '));
        return [.. SettingPath.AllOf(kind.StudyType).Select(path => path.Key).Except(original)];
    }
}
