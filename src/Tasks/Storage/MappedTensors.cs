using System.Buffers;
using System.IO.MemoryMappedFiles;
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

    /// <summary>
    /// Maps a tensor until <see cref="Release"/>; null if its file is missing or does not match its name.
    /// </summary>
    public DenseTensor? Acquire(TensorRef reference, string path)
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
                return tensor = (entry.File ??= OpenChecked(reference, path))?.View(reference);
            }
        }
        finally
        {
            if (tensor is null)
            {
                Release(reference.Key);
            }
        }
    }

    public void Release(StoreKey key)
    {
        lock (entries)
        {
            entries[key].Readers--;
            entries[key].LastRead = Environment.TickCount64;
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

    private static MappedFile? OpenChecked(TensorRef reference, string path)
    {
        if (new FileInfo(path) is not { Exists: true } info || info.Length != reference.Bytes())
        {
            return null;
        }

        var file = new MappedFile(path);
        if (TensorBytes.KeyOf(file.View(reference)) == reference.Key)
        {
            return file;
        }

        file.Dispose();
        return null;
    }

    private sealed class Entry
    {
        public MappedFile? File { get; set; }

        public int Readers { get; set; }

        public long LastRead { get; set; }
    }

    private sealed unsafe class MappedFile : IDisposable
    {
        private readonly MemoryMappedViewAccessor view;
        private readonly byte* start;

        public MappedFile(string path)
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            using var map = MemoryMappedFile.CreateFromFile(
                stream,
                null,
                0,
                MemoryMappedFileAccess.Read,
                HandleInheritability.None,
                leaveOpen: true
            );
            view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
            view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
        }

        public DenseTensor View(TensorRef reference) =>
            reference.Precision == Precision.Single
                ? reference.Over(new Unmanaged<float>((float*)start, reference.Bytes()).Memory)
                : reference.Over(new Unmanaged<double>((double*)start, reference.Bytes()).Memory);

        public void Dispose()
        {
            view.SafeMemoryMappedViewHandle.ReleasePointer();
            view.Dispose();
        }
    }

    private sealed unsafe class Unmanaged<T>(T* start, long bytes) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(start, (int)(bytes / sizeof(T)));

        public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

        public override void Unpin() { }

        protected override void Dispose(bool disposing) { }
    }
}
