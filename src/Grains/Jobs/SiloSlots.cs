using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;

namespace Polyad.Grains.Jobs;

/// <summary>A task's place on a silo.</summary>
/// <param name="width">How many of the silo's threads the task counts for.</param>
/// <param name="spreads">Whether it has blocks that other silos could take.</param>
internal sealed class Slot(SiloAddress silo, int width, bool spreads)
{
    public SiloAddress Silo => silo;

    public int Width => width;

    public bool Spreads => spreads;
}

/// <summary>
/// Hands a job's tasks to silos in order, keeping each silo one task ahead of its threads. The rest wait here rather
/// than on a silo, so that a silo that joins gets its share at once.
/// </summary>
internal sealed class SiloSlots(Func<Task<SiloView>> look, JobWaits waits, TimeProvider time) : IDisposable
{
    private const long BytesThatFillASilo = 32 << 20;

    private static readonly TimeSpan Recheck = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BatchPause = TimeSpan.FromMilliseconds(30);

    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim freed = new(0);
    private readonly Dictionary<SiloAddress, int> taken = [];
    private readonly List<Slot> spreading = [];
    private int spreadersAsked;

    public static int CapacityOf(SiloView view) => view.Usable.DefaultIfEmpty(view.Own).Sum(silo => silo.Threads + 1);

    /// <summary>
    /// The least busy silo with a free slot. A task that keeps its memory to itself waits where it is sent, so silos
    /// that have that memory free now come first.
    /// </summary>
    public static SiloAddress? Choose(NodeLoad[] silos, long memory, IReadOnlyDictionary<SiloAddress, int> taken) =>
        silos
            .Where(silo => silo.MemoryBudget >= memory && taken.GetValueOrDefault(silo.Silo) <= silo.Threads)
            .OrderBy(silo => memory > silo.MemoryFree)
            .ThenBy(silo => (double)taken.GetValueOrDefault(silo.Silo) / silo.Threads)
            .ThenBy(silo => silo.MemoryReserved)
            .FirstOrDefault()
            ?.Silo;

    /// <param name="failedOn">Silos that it avoids, if any other is large enough.</param>
    public async Task<Slot> TakeAsync(
        Tasks.Workflows.Work work,
        IReadOnlySet<SiloAddress> failedOn,
        CancellationToken cancellation
    )
    {
        var spreads = !BlockPlacement.StaysInPlace(work);
        Interlocked.Add(ref spreadersAsked, spreads ? 1 : 0);
        Meters.TasksWaiting.Add();
        try
        {
            await turn.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                return await WaitForSlotAsync(work, spreads, failedOn, cancellation).ConfigureAwait(false);
            }
            finally
            {
                waits.Set(this, null);
                turn.Release();
            }
        }
        finally
        {
            Meters.TasksWaiting.Add(-1);
        }
    }

    /// <summary>
    /// The silos that coordinate none of this job's fits are dealt out among those fits. So one fit spreads over the
    /// whole cluster, and where there are as many fits as silos, no step crosses the wire.
    /// </summary>
    public async Task<SiloAddress[]> TeamOfAsync(Slot slot)
    {
        if (!slot.Spreads)
        {
            return [];
        }

        var view = await look().ConfigureAwait(false);
        lock (taken)
        {
            var position = spreading.IndexOf(slot);
            var spare = view.Usable.Select(silo => silo.Silo).Except(spreading.Select(fit => fit.Silo));
            return [.. spare.Where((_, index) => index % spreading.Count == position)];
        }
    }

    /// <summary>
    /// A workflow asks for its fits one after another, and the first must not take every silo for its team.
    /// </summary>
    public async Task WaitForFellowsAsync(Slot slot, CancellationToken cancellation)
    {
        var alone = (await TeamOfAsync(slot).ConfigureAwait(false)).Length == 0;
        for (var seen = -1; !alone && seen != spreadersAsked; )
        {
            seen = spreadersAsked;
            await Task.Delay(BatchPause, time, cancellation).ConfigureAwait(false);
            alone = (await TeamOfAsync(slot).ConfigureAwait(false)).Length == 0;
        }
    }

    public void Give(Slot slot)
    {
        lock (taken)
        {
            taken[slot.Silo] -= slot.Width;
            spreading.Remove(slot);
            if (freed.CurrentCount == 0)
            {
                freed.Release();
            }
        }
    }

    public void Dispose()
    {
        turn.Dispose();
        freed.Dispose();
    }

    /// <summary>
    /// A large fit keeps a thread busy with each block. More fits beside it would only multiply the memory.
    /// </summary>
    private static int Width(Tasks.Workflows.Work work) =>
        work.BlockTensors().Sum(tensor => tensor.Bytes()) >= BytesThatFillASilo ? work.BlockTensors().Length : 1;

    /// <summary>Null if the task only waits for its turn.</summary>
    private static string? Obstacle(Tasks.Workflows.Work work, long memory, SiloView view)
    {
        if (view.Usable.Length == 0)
        {
            return view.Own.Trouble is { } trouble
                ? JobWaits.ForStore(trouble.Message)
                : "No silo of the job's release takes work. The job is about to move.";
        }

        return view.Usable.All(silo => silo.MemoryBudget < memory)
            ? $"{BlockPlacement.Shortage(work, view.Usable)}. It waits for a larger silo that has been lost."
            : null;
    }

    private async Task<Slot> WaitForSlotAsync(
        Tasks.Workflows.Work work,
        bool spreads,
        IReadOnlySet<SiloAddress> failedOn,
        CancellationToken cancellation
    )
    {
        var memory = spreads ? 0 : work.MemoryBytes();
        for (var lastUsable = time.GetTimestamp(); ; await freed.WaitAsync(Recheck, cancellation).ConfigureAwait(false))
        {
            var view = await look().ConfigureAwait(false);
            if (view.IsComplete && view.Possible.All(silo => silo.MemoryBudget < memory))
            {
                throw BlockPlacement.TooLarge(work, view);
            }

            lastUsable = view.Usable.Length > 0 ? time.GetTimestamp() : lastUsable;
            if (view.Own.Trouble is { } trouble && time.GetElapsedTime(lastUsable) > view.StorePatience)
            {
                throw JobWaits.GivenUp(trouble.Message);
            }

            var untried = Array.FindAll(view.Usable, silo =>
                !failedOn.Contains(silo.Silo) && silo.MemoryBudget >= memory
            );
            if (TryTake(untried.Length > 0 ? untried : view.Usable, memory, Width(work), spreads) is { } slot)
            {
                return slot;
            }

            waits.Set(this, Obstacle(work, memory, view));
        }
    }

    private Slot? TryTake(NodeLoad[] silos, long memory, int width, bool spreads)
    {
        lock (taken)
        {
            if (Choose(silos, memory, taken) is not { } silo)
            {
                return null;
            }

            taken[silo] = taken.GetValueOrDefault(silo) + width;
            var slot = new Slot(silo, width, spreads);
            if (spreads)
            {
                spreading.Add(slot);
            }

            return slot;
        }
    }
}
