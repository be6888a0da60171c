using Polyad.Client.Display;

namespace Polyad.Client;

/// <summary>Keeps what Polyad writes from landing on a user's own files.</summary>
internal static class UserFiles
{
    private const int MostLinks = 40;

    /// <summary>
    /// The same for all paths to one file: through symbolic links and, on Windows and macOS, in any case.
    /// </summary>
    public static string Identity(string path)
    {
        var real = FollowLinks(Path.GetFullPath(path), MostLinks);
        return OperatingSystem.IsLinux() ? real : real.Normalize().ToUpperInvariant();
    }

    /// <summary>Renames a file whose name is needed, and says so.</summary>
    /// <param name="keepExtension">
    /// False where a study's pattern would otherwise take the renamed file for an input.
    /// </param>
    public static void SetAside(string file, bool keepExtension)
    {
        var extension = keepExtension ? Path.GetExtension(file) : "";
        var kept = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => FormattableString.Invariant($"{file[..^extension.Length]}.kept-{number}{extension}"))
            .First(path => !Path.Exists(path));
        File.Move(file, kept);
        Terminal.Warn([$"{file} is yours and Polyad needs its name, so it is now {Path.GetFileName(kept)}."]);
    }

    private static string FollowLinks(string full, int linksLeft)
    {
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = FollowLinks(parent, linksLeft);
        var path = Path.Combine(folder, Path.GetFileName(full));
        return linksLeft > 0 && new FileInfo(path).LinkTarget is { } target
            ? FollowLinks(Path.GetFullPath(target, folder), linksLeft - 1)
            : path;
    }
}
