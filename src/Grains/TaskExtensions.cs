namespace Polyad.Grains;

internal static class TaskExtensions
{
    /// <summary>Waits a limited time for a task to end in any way, and says whether it has.</summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan patience)
    {
        await task.WaitAsync(patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
