namespace Polyad.Tasks.Workflows;

/// <summary>A task failed every time it was tried, for a reason other than its input.</summary>
internal sealed class WorkFailedException(string message) : Exception(message);

/// <summary>
/// The cluster, not the task, is at fault. It ends the whole job, where a failed task would end only a sweep's cell.
/// </summary>
internal sealed class JobAbandonedException(string message) : Exception(message);
