using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>
/// The tensor files that this process has mapped. Each is mapped and checked once however many tasks read it, and stays
/// a little after its last reader, as the next task usually wants it again.
/// </summary>
internal sealed class MappedTensors : IDisposable
{
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(5);

    private readonly Dictionary<StoreKey, Entry> entries = [];
    private readonly Timer sweeper;

    public MappedTensors() => sweeper = new Timer(_ => CloseUnused(Linger), null, Linger, Linger);

    /// <summary>Null if its file is missing or does not match its name.</summary>
    /// <param name="open">Called unless the tensor is mapped already.</param>
    public TensorLease? Acquire(TensorRef reference, Func<TensorFile?> open)
    {
        Entry? entry;
        lock (entries)
        {
            if (!entries.TryGetValue(reference.Key, out entry))
            {
                entries[reference.Key] = entry = new Entry();
            }

            entry.Readers++;
        }

        DenseTensor? tensor = null;
        try
        {
            lock (entry)
            {
                entry.File ??= open();
                tensor = entry.File?.View(reference);
            }

            return tensor is null ? null : new TensorLease(tensor, () => Release(reference.Key));
        }
        finally
        {
            if (tensor is null)
            {
                Release(reference.Key);
            }
        }
    }

    public void CloseUnused(TimeSpan unusedFor)
    {
        lock (entries)
        {
            var cutoff = Environment.TickCount64 - unusedFor.TotalMilliseconds;
            foreach (
                var (key, entry) in entries.Where(pair => pair.Value.Readers == 0 && pair.Value.LastRead <= cutoff)
            )
            {
                entry.File?.Dispose();
                entries.Remove(key);
            }
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        CloseUnused(TimeSpan.Zero);
    }

    private void Release(StoreKey key)
    {
        lock (entries)
        {
            entries[key].Readers--;
            entries[key].LastRead = Environment.TickCount64;
        }
    }

    private sealed class Entry
    {
        public TensorFile? File { get; set; }

        public int Readers { get; set; }

        public long LastRead { get; set; }
    }
}
