using Polyad.Grains.Interfaces.Work;
using Polyad.Tasks.Storage;

namespace Polyad.Grains.Nodes;

/// <summary>Whether this silo can use the cluster's store, as of the last try.</summary>
/// <param name="probe">Throws unless it is the right store and can be written. Null for an embedded silo.</param>
internal sealed class StoreHealth(Func<Task>? probe)
{
    private readonly Lock gate = new();
    private Task<StoreTrouble?> checking = Task.FromResult<StoreTrouble?>(null);

    public StoreTrouble? Trouble { get; private set; }

    /// <summary>Tries the store now, or joins a try that is under way.</summary>
    public Task<StoreTrouble?> CheckAsync()
    {
        lock (gate)
        {
            return checking = probe is not null && checking.IsCompleted ? Task.Run(ProbeAsync) : checking;
        }
    }

    private async Task<StoreTrouble?> ProbeAsync()
    {
        try
        {
            await probe!();
            return Trouble = null;
        }
        catch (Exception exception) when (exception.IsOutOfRoom())
        {
            // A full store must stay within reach, so that jobs can be deleted from it.
            return Trouble = null;
        }
        catch (Exception exception)
        {
            return Trouble = new StoreTrouble(exception.Message, IsOutage: exception is StoreUnavailableException);
        }
    }
}
