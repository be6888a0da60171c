using System.Diagnostics;

namespace Polyad.Numerics.Threading;

/// <summary>
/// A fixed set of dedicated threads for arithmetic, so that it never holds up the thread pool that messages and
/// membership probes share. Work is queued in lanes, and the lane that has had the least time goes next.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>The next step of a fit follows within microseconds, and waking a sleeping thread takes longer.</summary>
    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(200);

    private static readonly Lazy<ComputePool> SharedPool = new(() => new ComputePool(Environment.ProcessorCount));

    private readonly object gate = new();
    private readonly List<ComputeLane> waiting = [];
    private long clock;
    private volatile int queued;
    private volatile int busy;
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

    /// <summary>Threads with nothing to do and nothing waiting for them.</summary>
    public int IdleThreads => Math.Max(0, Threads - busy - queued);

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Enqueue(ComputeLane lane, Action work)
    {
        lock (gate)
        {
            if (lane.Pending.Count == 0)
            {
                // A lane earns no credit while it has nothing to do.
                lane.TimeUsed = Math.Max(lane.TimeUsed, clock);
                waiting.Add(lane);
            }

            lane.Pending.Enqueue(work);
            queued++;
            Monitor.Pulse(gate);
        }
    }

    private void Work()
    {
        while (Take() is var (lane, work))
        {
            var started = Stopwatch.GetTimestamp();
            work();
            lock (gate)
            {
                lane.TimeUsed += Stopwatch.GetTimestamp() - started;
                busy--;
            }
        }
    }

    private (ComputeLane Lane, Action Work)? Take()
    {
        for (var started = Stopwatch.GetTimestamp(); queued == 0 && Stopwatch.GetElapsedTime(started) < SpinTime;)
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
            busy++;
            queued--;
            return (lane, work);
        }
    }
}

/// <summary>One owner's queue in a <see cref="ComputePool"/>, guarded by the pool.</summary>
internal sealed class ComputeLane(ComputePool pool)
{
    public ComputePool Pool => pool;

    public Queue<Action> Pending { get; } = new();

    public long TimeUsed { get; set; }
}
