namespace Polyad.Tasks.Storage;

internal static class OwnThread
{
    /// <summary>
    /// Hashing a large file would hold up the thread pool, and must not wait behind arithmetic either.
    /// </summary>
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
