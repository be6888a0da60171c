using System.Runtime.ExceptionServices;

namespace Polyad.Numerics.Threading;

/// <summary>
/// Parallel loops on the compute pool that runs the caller. They nest freely, and stop when the caller's work is
/// cancelled.
/// </summary>
internal static class Parallelism
{
    private static readonly Lazy<ComputeScheduler> Default = new(() =>
        new(new ComputeLane(ComputePool.Shared), CancellationToken.None)
    );

    /// <summary>
    /// The caller and the idle threads. This may decide how work is shared out, never how it is summed.
    /// </summary>
    private static int AvailableThreads => Math.Min(Scheduler.Lane.Pool.Threads, Scheduler.Lane.Pool.IdleThreads + 1);

    private static ComputeScheduler Scheduler => TaskScheduler.Current as ComputeScheduler ?? Default.Value;

    /// <summary>For long serial loops.</summary>
    public static void ThrowIfCancelled() => Scheduler.Cancellation.ThrowIfCancellationRequested();

    /// <summary>Runs the body for 0..count-1. If several fail, the failure with the lowest index is thrown.</summary>
    public static void For(int count, Action<int> body)
    {
        var scheduler = Scheduler;
        var loop = new Loop(count, body, scheduler.Cancellation);
        for (var helper = 1; helper < Math.Min(count, scheduler.Lane.Pool.Threads); helper++)
        {
            scheduler.AskForHelp(loop.Drain);
        }

        loop.Drain();
        loop.Finish();
    }

    /// <summary>
    /// Cuts 0..count-1 into a range (first, last) for each available thread, none shorter than
    /// <paramref name="least"/>.
    /// </summary>
    public static void ForRanges(int count, int least, Action<int, int> body)
    {
        var parts = count < 2 * least ? 1 : Math.Min(count / least, AvailableThreads);
        if (parts == 1)
        {
            body(0, count);
        }
        else
        {
            For(parts, part => body((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts)));
        }
    }

    public static T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, index => results[index] = body(index));
        return results;
    }

    private sealed class Loop(int count, Action<int> body, CancellationToken cancellation)
    {
        private const int YieldsBeforeSleeping = 2000;

        private readonly Lock gate = new();
        private Action<int>? body = body;
        private int claimed;
        private int finished;
        private int failedIndex = int.MaxValue;
        private ExceptionDispatchInfo? failure;

        public void Drain()
        {
            while (Interlocked.Increment(ref claimed) - 1 is var index && index < count)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (index < Volatile.Read(ref failedIndex))
                    {
                        body!(index);
                    }
                }
                catch (Exception exception)
                {
                    lock (gate)
                    {
                        if (index < failedIndex)
                        {
                            failedIndex = index;
                            failure = ExceptionDispatchInfo.Capture(exception);
                        }
                    }
                }

                Interlocked.Increment(ref finished);
            }
        }

        public void Finish()
        {
            for (var waits = 0; Volatile.Read(ref finished) < count; waits++)
            {
                Thread.Sleep(waits < YieldsBeforeSleeping ? 0 : 1);
            }

            // A helper may still be queued behind other work, and must not keep the body's arrays alive.
            body = null;
            failure?.Throw();
        }
    }
}
