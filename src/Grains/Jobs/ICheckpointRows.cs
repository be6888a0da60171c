using Polyad.Tasks.Storage;

namespace Polyad.Grains.Jobs;

/// <summary>
/// The coordinators' rows in the database. Orleans cannot list them, and a fit that was stopped keeps its own.
/// </summary>
internal interface ICheckpointRows
{
    /// <summary>Removes the rows of all other jobs.</summary>
    Task KeepOnlyAsync(IReadOnlyCollection<string> jobs);
}

/// <summary>A task's grain key, which is also the key of its checkpoint's row.</summary>
internal static class TaskKeys
{
    /// <param name="recomputation">A recomputation must not take a checkpoint from an earlier run.</param>
    public static string Of(string job, StoreKey name, string? recomputation) => $"task-{job}-{name}{recomputation}";

    public static string? JobOf(string key) => key.Split('-') is ["task", var job, _] ? job : null;
}
