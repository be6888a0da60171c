namespace Polyad.Client.Display;

/// <summary>
/// Says once what a job is waiting for, if it lasts. Tasks often wait a moment for each other's memory.
/// </summary>
internal sealed class WaitNotes
{
    private static readonly TimeSpan WorthSaying = TimeSpan.FromSeconds(3);

    private readonly HashSet<string> said = [];
    private long since = TimeProvider.System.GetTimestamp();

    public void Show(string? reason)
    {
        if (reason is null)
        {
            since = TimeProvider.System.GetTimestamp();
        }
        else if (TimeProvider.System.GetElapsedTime(since) > WorthSaying && said.Add(reason))
        {
            Terminal.Note($"Waiting: {reason}");
        }
    }
}
