using Polyad.Numerics;
using Polyad.Tasks.Folders;

namespace Polyad.Silo.Buckets;

/// <summary>
/// Local copies of a bucket's objects, which never take more than their limit. The one that was used longest ago makes
/// room first, and one that is in use stays.
/// </summary>
internal sealed class FileCache : IDisposable
{
    private const string LockName = "lock";
    private const int MostSilosSharing = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byLastUse = [];
    private readonly FileStream ownership;
    private readonly string folder;
    private long bytes;

    /// <param name="root">Each silo that names it gets a folder of its own inside, and empties that.</param>
    /// <param name="limit">Null for half of the volume's free space.</param>
    public FileCache(string root, long? limit)
    {
        (folder, ownership) = ClaimFolder(root);
        Empty();
        Limit = limit ?? (Tidying.FreeBytesAt(folder) ?? 0) / 2;
    }

    public long Limit { get; }

    /// <summary>Those of its files, and those set aside for files that are being written.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    /// <summary>Asked to let go of files that are only lingering, before room is refused.</summary>
    public Action? WhenFull { get; set; }

    public string NewPath() => Path.Combine(folder, Guid.NewGuid().ToString("N"));

    /// <summary>Sets room aside for a file that is being written. False if there is none.</summary>
    public bool TryReserve(long more)
    {
        if (TryMakeRoom(more))
        {
            return true;
        }

        WhenFull?.Invoke();
        return TryMakeRoom(more);
    }

    public void Unreserve(long fewer) => Interlocked.Add(ref bytes, -fewer);

    /// <summary>
    /// Takes over a finished file with its reserved room, and lends it out as <see cref="Borrow"/> does.
    /// </summary>
    public CachedFile Keep(string name, string path, long length)
    {
        lock (gate)
        {
            Drop(name);
            var entry = byLastUse.AddLast(new Entry(name, path, length));
            entries[name] = entry;
            return Lend(entry);
        }
    }

    /// <summary>The file stays until the result is disposed. Null if it is not here.</summary>
    public CachedFile? Borrow(string name)
    {
        lock (gate)
        {
            return entries.TryGetValue(name, out var entry) ? Lend(entry) : null;
        }
    }

    /// <summary>The name is gone at once, and the file when it is no longer in use.</summary>
    public void Drop(string name)
    {
        lock (gate)
        {
            if (entries.Remove(name, out var entry))
            {
                byLastUse.Remove(entry);
                DeleteIfDone(entry);
            }
        }
    }

    public void Dispose()
    {
        Empty();
        ownership.Dispose();
    }

    private static (string Folder, FileStream Ownership) ClaimFolder(string root)
    {
        Exception? refusal = null;
        for (var number = 1; number <= MostSilosSharing; number++)
        {
            var folder = Path.Combine(root, FormattableString.Invariant($"polyad-cache-{number}"));
            try
            {
                Directory.CreateDirectory(folder);
                if (!OperatingSystem.IsWindows())
                {
                    // It will hold recordings. This also fails for a folder that belongs to someone else.
                    File.SetUnixFileMode(
                        folder,
                        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                    );
                }

                var path = Path.Combine(folder, LockName);
                return (folder, new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                refusal ??= exception;
            }
        }

        throw new InputException($"--cache {root}: {refusal!.Message} Give a folder that this silo can write.");
    }

    private void Empty() =>
        Tidying.Attempt(() =>
        {
            foreach (var file in new DirectoryInfo(folder).GetFiles())
            {
                if (Guid.TryParseExact(file.Name, "N", out _))
                {
                    Tidying.Attempt(file.Delete);
                }
            }
        });

    private bool TryMakeRoom(long more)
    {
        lock (gate)
        {
            var entry = more <= Limit ? byLastUse.First : null;
            while (entry is not null && Bytes + more > Limit)
            {
                var next = entry.Next;
                if (entry.Value.Borrowers == 0)
                {
                    Drop(entry.Value.Name);
                }

                entry = next;
            }

            var fits = Bytes + more <= Limit;
            Interlocked.Add(ref bytes, fits ? more : 0);
            return fits;
        }
    }

    private CachedFile Lend(LinkedListNode<Entry> entry)
    {
        byLastUse.Remove(entry);
        byLastUse.AddLast(entry);
        entry.Value.Borrowers++;
        return new CachedFile(entry.Value.Path, GiveBack);

        void GiveBack()
        {
            lock (gate)
            {
                entry.Value.Borrowers--;
                DeleteIfDone(entry);
            }
        }
    }

    private void DeleteIfDone(LinkedListNode<Entry> entry)
    {
        var dropped = entry.List is null;
        if (dropped && entry.Value.Borrowers == 0)
        {
            Tidying.Attempt(() => File.Delete(entry.Value.Path));
            Unreserve(entry.Value.Length);
        }
    }

    private sealed record Entry(string Name, string Path, long Length)
    {
        public int Borrowers { get; set; }
    }
}

internal sealed class CachedFile(string path, Action giveBack) : IDisposable
{
    public string Path => path;

    public void Dispose() => giveBack();
}
