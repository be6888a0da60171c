using System.Collections.Concurrent;
using Polyad.Tasks.Workflows;

namespace Polyad.Grains.Jobs;

/// <summary>What the parts of a job are waiting for, each as a sentence for its status.</summary>
internal sealed class JobWaits
{
    private readonly ConcurrentDictionary<object, string> reasons = new();

    public string? Reason => reasons.Values.Order(StringComparer.Ordinal).FirstOrDefault();

    public static string ForStore(string cause) => $"The store cannot be used. {cause}";

    public static JobAbandonedException GivenUp(string cause) =>
        new($"No silo can use the store. {cause} Mend that, then give the same command again: finished work is kept.");

    /// <param name="reason">Null once it no longer waits.</param>
    public void Set(object waiter, string? reason)
    {
        if (reason is null)
        {
            reasons.TryRemove(waiter, out _);
        }
        else
        {
            reasons[waiter] = reason;
        }
    }
}
