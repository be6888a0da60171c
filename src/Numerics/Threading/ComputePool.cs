using System.Diagnostics;

namespace Polyad.Numerics.Threading;

/// <summary>
/// A fixed set of dedicated threads for arithmetic, so that it never holds up the thread pool that messages and
/// membership probes share. Work is queued in lanes, and the lane that has had the least time goes next.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>
    /// The next step of a fit follows within microseconds, and waking a sleeping thread takes longer.
    /// </summary>
    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(200);

    private static readonly Lazy<ComputePool> SharedPool = new(() => new ComputePool(Environment.ProcessorCount));

    private readonly object gate = new();
    private readonly List<ComputeLane> waiting = [];
    private long clock;
    private volatile int queued;
    private volatile int tasks;
    private bool disposed;

    public ComputePool(int threads)
    {
        Threads = threads;
        for (var index = 0; index < threads; index++)
        {
            new Thread(Work) { IsBackground = true, Name = "Polyad compute" }.Start();
        }
    }

    /// <summary>For callers of the library, who have no pool of their own.</summary>
    public static ComputePool Shared => SharedPool.Value;

    public int Threads { get; }

    /// <summary>
    /// Threads with no task of their own, running or waiting. One that helps with a loop counts, as it is about to be
    /// free.
    /// </summary>
    public int IdleThreads => Math.Max(0, Threads - tasks);

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Enqueue(ComputeLane lane, Action work, bool isHelp)
    {
        lock (gate)
        {
            if (lane.Pending.Count == 0)
            {
                // A lane earns no credit while it has nothing to do.
                lane.TimeUsed = Math.Max(lane.TimeUsed, clock);
                waiting.Add(lane);
            }

            lane.Pending.Enqueue((work, isHelp));
            tasks += isHelp ? 0 : 1;
            queued++;
            Monitor.Pulse(gate);
        }
    }

    private void Work()
    {
        while (Take() is var (lane, (work, isHelp)))
        {
            var started = Stopwatch.GetTimestamp();
            work();
            lock (gate)
            {
                lane.TimeUsed += Stopwatch.GetTimestamp() - started;
                tasks -= isHelp ? 0 : 1;
            }
        }
    }

    private (ComputeLane Lane, (Action Work, bool IsHelp) Item)? Take()
    {
        for (var started = Stopwatch.GetTimestamp(); queued == 0 && Stopwatch.GetElapsedTime(started) < SpinTime; )
        {
            Thread.Yield();
        }

        lock (gate)
        {
            while (queued == 0)
            {
                if (disposed)
                {
                    return null;
                }

                Monitor.Wait(gate);
            }

            var lane = waiting.MinBy(candidate => candidate.TimeUsed)!;
            var work = lane.Pending.Dequeue();
            if (lane.Pending.Count == 0)
            {
                waiting.Remove(lane);
            }

            clock = lane.TimeUsed;
            queued--;
            return (lane, work);
        }
    }
}

/// <summary>One owner's queue in a <see cref="ComputePool"/>, guarded by the pool.</summary>
internal sealed class ComputeLane(ComputePool pool)
{
    public ComputePool Pool => pool;

    public Queue<(Action Work, bool IsHelp)> Pending { get; } = new();

    public long TimeUsed { get; set; }
}
