namespace Polyad.Analyses.Tests;

internal static class DemoFiles
{
    /// <summary>Writes a demo's files under a folder, as the command does.</summary>
    public static Action<string, Action<Stream>> In(string folder) =>
        (path, write) =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, path))!);
            using var stream = File.Create(Path.Combine(folder, path));
            write(stream);
        };
}
