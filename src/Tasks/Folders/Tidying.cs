namespace Polyad.Tasks.Folders;

/// <summary>
/// Looking after a disk must not fail a job, and Windows will not remove a file that a task still has open or mapped.
/// </summary>
internal static class Tidying
{
    public static void Attempt(Action action) =>
        Try(() =>
        {
            action();
            return 0;
        });

    /// <summary>Removes a file if it can, and returns the bytes freed.</summary>
    public static long Free(FileInfo file) =>
        Try(() =>
        {
            var length = file.Length;
            file.Delete();
            return length;
        }) ?? 0;

    /// <summary>Null if the volume will not say.</summary>
    public static long? FreeBytesAt(string folder) => Try(() => new DriveInfo(folder).AvailableFreeSpace);

    private static long? Try(Func<long> action)
    {
        try
        {
            return action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
