namespace Polyad.Analyses.Workflows;

/// <summary>A task failed every time it was tried, for a reason other than its input.</summary>
internal sealed class WorkFailedException(string message) : Exception(message);
